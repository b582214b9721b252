package main

import (
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"apzexplorer/internal/present/report"
	"apzexplorer/internal/read/formats"
	"apzexplorer/internal/read/intake"
	"apzexplorer/internal/text/note"
	"apzexplorer/model"
)

func importCommand() *cobra.Command {
	var opts formats.Options
	var asReference bool
	var help strings.Builder
	help.WriteString(
		"Turn coefficients into a design. Text pasted from NumPy or MATLAB is read too.\n\nFormats, " +
			"told apart by content:")
	for _, f := range formats.All() {
		fmt.Fprintf(&help, "\n  %-12s %s", f.Name, f.Title)
	}
	command := &cobra.Command{
		Use: "import FILE", Short: "Turn coefficients into a design", Long: help.String(), Args: takes("FILE"),
		RunE: action(func(c console, args []string) error {
			if asReference {
				return c.importReference(args[0], opts)
			}
			return c.importAllPass(args[0], opts)
		}),
	}
	readingFlags(command, &opts)
	command.Flags().BoolVar(&asReference, "reference", false,
		"take any filter, measurement, impulse response or prototype as the reference of an empty design")
	return withOutput(command)
}

func (c console) importReference(argument string, opts formats.Options) error {
	ref, err := c.reference(argument, opts)
	if err != nil {
		return err
	}
	d := model.New(ref.SampleRate).WithReference(model.PathA, ref)
	c.notify(note.Lines(report.ReferenceDoubts(d))...)
	return c.writeDesign(d)
}

func (c console) importAllPass(path string, opts formats.Options) error {
	data, err := c.load(path)
	if err != nil {
		return err
	}
	if (intake.File{Data: data}).IsSound() {
		return in(path, errors.New("this is not a text file; if it is an impulse response, give --reference"))
	}
	d, notes, err := formats.AllPass(data, opts)
	c.notify(note.Lines(notes)...)
	if formats.SuitsReference(err) {
		err = fmt.Errorf("%w; use it as a reference filter, with --reference or with apzexplorer design equalize", err)
	}
	if err != nil {
		return in(path, err)
	}
	return c.writeDesign(d)
}
