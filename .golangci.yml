version: "2"
linters:
  default: standard
  enable:
    - copyloopvar
    - errorlint
    - gocritic
    - intrange
    - lll
    - misspell
    - nilerr
    - revive
    - unconvert
    - unparam
    - wastedassign
  settings:
    errcheck:
      exclude-functions:
        # Files that are only read, and clean-up after an error that is already being reported.
        - (*os.File).Close
        - os.Remove
        - os.RemoveAll
        # Writes to memory, and notices on standard error.
        - fmt.Fprint
        - fmt.Fprintf
        - fmt.Fprintln
    lll:
      line-length: 120
      tab-width: 4
    revive:
      rules:
        - name: exported
        - name: package-comments
        - name: error-return
        - name: error-strings
        - name: indent-error-flow
        - name: receiver-naming
        - name: redefines-builtin-id
        - name: unreachable-code
        - name: unused-parameter
        - name: var-naming
    staticcheck:
      dot-import-whitelist:
        - apzexplorer/model/internal/modeltest
  exclusions:
    rules:
      # Tests quote other programs' lines whole.
      - linters: [lll]
        path: _test\.go
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
