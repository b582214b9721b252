// Command apzexplorer opens the explorer's window, or runs a subcommand that needs no display.
//
// It may import any other package. Start reading at root.go; each subcommand has a file of its own.
package main

import (
	"errors"
	"fmt"
	"io"
	"os"
)

func main() {
	attachConsole()
	os.Exit(run(os.Args[1:], os.Stdin, os.Stdout, os.Stderr))
}

// run returns the exit status: 0 on success, 1 on failure and 2 on wrong usage.
func run(args []string, in io.Reader, out, notices io.Writer) int {
	root := rootCommand()
	root.SetArgs(append([]string{}, args...))
	root.SetIn(in)
	root.SetOut(out)
	root.SetErr(notices)
	command, err := root.ExecuteC()
	switch {
	case err == nil:
		return 0
	case errors.As(err, new(failure)):
		fmt.Fprintln(notices, "apzexplorer:", err)
		return 1
	}
	fmt.Fprintf(notices, "apzexplorer: %v\nSee: %s --help\n", err, command.CommandPath())
	return 2
}
