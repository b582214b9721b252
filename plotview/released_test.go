package plotview

import (
	"image"
	"image/color"
	"slices"
	"testing"

	"apzexplorer/model"
	"apzexplorer/model/analog"
	"apzexplorer/model/solve"
)

// Every released field, method and function, with its type. apidiff reports a type that has become an alias as
// changed, and looks no further, so the compiler checks them here.
//
//nolint:staticcheck // the types are spelled out on purpose
var (
	_ bool       = Aids{}.Audibility
	_ bool       = Aids{}.Tangent
	_ bool       = Aids{}.Peak
	_ bool       = Aids{}.Hidden
	_ bool       = Aids{}.Unmarked
	_ [2]float64 = Aids{}.Hz
	_ [2]float64 = Aids{}.PhaseDeg
	_ [2]float64 = Aids{}.DelayMs
	_ map[Aids]bool
	_ Scene           = Analog{}.Scene
	_ model.Path      = Analog{}.Path
	_ analog.Twin     = Analog{}.Twin
	_ *analog.Circuit = Analog{}.Circuit
	_ string          = Analog{}.Message
	_ Plots           = Analog{}.Plots
	_ bool            = Axes{}.Linear
	_ bool            = Axes{}.Normalised
	_ bool            = Axes{}.Radians
	_ bool            = Axes{}.Wrapped
	_ bool            = Axes{}.Samples
	_ bool            = Axes{}.PhaseDelay
	_ bool            = Axes{}.PureDelay
	_ bool            = Axes{}.PositiveOnly
	_ map[Axes]bool
	_ float64     = Cell{}.Left
	_ float64     = Cell{}.Top
	_ float64     = Cell{}.Width
	_ float64     = Cell{}.Height
	_ string      = Cell{}.Text
	_ color.NRGBA = Cell{}.Colour
	_ bool        = Cell{}.Outline
	_ map[Cell]bool
	_ func(string, *analog.Circuit) ([]byte, error)                 = CircuitFile
	_ func(float64, int) string                                     = Digits
	_ Scene                                                         = Equation{}.Scene
	_ Plots                                                         = Equation{}.Plots
	_ Form                                                          = Equation{}.Form
	_ func(color.NRGBA, float64) color.NRGBA                        = Faded
	_ func(string, Figure, Style, float64, float64) ([]byte, error) = File
	_ func(float64, int) string                                     = Fixed
	_ Scene                                                         = Frequency{}.Scene
	_ Plots                                                         = Frequency{}.Plots
	_ Axes                                                          = Frequency{}.Axes
	_ Hold                                                          = Frequency{}.Hold
	_ Aids                                                          = Frequency{}.Aids
	_ solve.Curve                                                   = Frequency{}.Sketch
	_ solve.Curve                                                   = Frequency{}.Goal
	_ func(*Frequency, complex128) (int, complex128, bool)          = (*Frequency).HandleAt
	_ func(*Frequency, complex128) (float64, float64, bool)         = (*Frequency).ValueAt
	_ func(*Frequency, float64, float64) float64                    = (*Frequency).Step
	_ func(*Frequency, float64, float64)                            = (*Frequency).Zoom
	_ func(*Frequency)                                              = (*Frequency).Fit
	_ int                                                           = Grip{}.Section
	_ bool                                                          = Grip{}.Zero
	_ bool                                                          = Grip{}.Conjugate
	_ complex128                                                    = Grip{}.Z
	_ map[Grip]bool
	_ func(float64) string = Hertz
	_ int                  = LooseZero{}.Section
	_ complex128           = LooseZero{}.At
	_ map[LooseZero]bool
	_ func(model.Design) Scene                                     = NewScene
	_ func(*Painter, Figure, Style, int, int, float64) *image.RGBA = (*Painter).Paint
	_ color.NRGBA                                                  = Palette{}.Window
	_ color.NRGBA                                                  = Palette{}.Panel
	_ color.NRGBA                                                  = Palette{}.Disc
	_ color.NRGBA                                                  = Palette{}.Grid
	_ color.NRGBA                                                  = Palette{}.Control
	_ color.NRGBA                                                  = Palette{}.Text
	_ color.NRGBA                                                  = Palette{}.Muted
	_ color.NRGBA                                                  = Palette{}.Accent
	_ color.NRGBA                                                  = Palette{}.Warning
	_ color.NRGBA                                                  = Palette{}.Good
	_ color.NRGBA                                                  = Palette{}.Result
	_ func(Palette, int) color.NRGBA                               = (Palette).Hue
	_ Scene                                                        = Plane{}.Scene
	_ Axes                                                         = Plane{}.Axes
	_ bool                                                         = Plane{}.Geometry
	_ []complex128                                                 = Plane{}.Ghosts
	_ []complex128                                                 = Plane{}.Reflected
	_ float64                                                      = Plane{}.Travel
	_ float64                                                      = Plane{}.Corner
	_ float64                                                      = Plane{}.TopHz
	_ bool                                                         = Plane{}.Landscape
	_ bool                                                         = Plane{}.Triangles
	_ func(*Plane) float64                                         = (*Plane).Scale
	_ func(*Plane, complex128) complex128                          = (*Plane).Place
	_ func(*Plane, complex128) complex128                          = (*Plane).PointAt
	_ func(*Plane, complex128) (Grip, bool)                        = (*Plane).GripAt
	_ func(*Plane, complex128, float64)                            = (*Plane).Zoom
	_ func(*Plane, complex128)                                     = (*Plane).Pan
	_ func(*Plane)                                                 = (*Plane).Fit
	_ func(*Plane)                                                 = (*Plane).FitGhosts
	_ []Plot                                                       = Plots{}.Only
	_ bool                                                         = Plots{}.Buttons
	_ func(*Plots, complex128) (Plot, bool)                        = (*Plots).PlotAt
	_ func(float64) string                                         = Radius
	_ model.Design                                                 = Scene{}.Design
	_ []int                                                        = Scene{}.Hues
	_ int                                                          = Scene{}.Selected
	_ float64                                                      = Scene{}.CursorHz
	_ bool                                                         = Scene{}.HasCursor
	_ *LooseZero                                                   = Scene{}.Loose
	_ func(Scene, float64) model.Point                             = (Scene).Bend
	_ *Plane                                                       = Sheet{}.Plane
	_ *Frequency                                                   = Sheet{}.Frequency
	_ map[Sheet]bool
	_ []float64 = Signal{}.Samples
	_ float64   = Signal{}.Peak
	_ float64   = Signal{}.RMS
	_ int       = Signal{}.Crossings
	_ []float64 = Signal{}.SpectrumDB
	_ bool      = Style{}.Dark
	_ bool      = Style{}.Bold
	_ map[Style]bool
	_ func(Style) Palette                     = (Style).Palette
	_ model.Design                            = Time{}.Design
	_ Axes                                    = Time{}.Axes
	_ Hold                                    = Time{}.Hold
	_ string                                  = Time{}.Title
	_ Signal                                  = Time{}.In
	_ Signal                                  = Time{}.Out
	_ float64                                 = Time{}.RateHz
	_ string                                  = Time{}.Message
	_ float64                                 = Time{}.Threshold
	_ Plots                                   = Time{}.Plots
	_ float64                                 = Time{}.ToneHz
	_ float64                                 = Time{}.Seconds
	_ func(*Time, complex128) (float64, bool) = (*Time).LevelAt
	_                                         = []Figure{&Plane{}, &Frequency{}, &Time{}, &Equation{}, &Analog{}, Sheet{}, Cells([]Cell{})}
)

func TestReleasedConstantsKeepTheirValues(t *testing.T) {
	if i := slices.Index([]bool{
		FormDirect == Form("direct"),
		FormLattice == Form("lattice"),
		FormOneMultiplier == Form("one-multiplier"),
		Free == Hold(0),
		Frozen == Hold(1),
		Growing == Hold(2),
		PlotBlocks == Plot("blocks"),
		PlotBurst == Plot("burst"),
		PlotDelay == Plot("delay"),
		PlotFlow == Plot("flow"),
		PlotFormula == Plot("formula"),
		PlotImpulse == Plot("impulse"),
		PlotMagnitude == Plot("magnitude"),
		PlotPhase == Plot("phase"),
		PlotPhasors == Plot("phasors"),
		PlotProof == Plot("proof"),
		PlotSPlane == Plot("s-plane"),
		PlotSchematic == Plot("schematic"),
		PlotSpectrogram == Plot("spectrogram"),
		PlotSpectrum == Plot("spectrum"),
		PlotStep == Plot("step"),
		PlotTwinPhase == Plot("twin-phase"),
		PlotWave == Plot("wave"),
	}, false); i >= 0 {
		t.Errorf("constant %d has changed", i)
	}
}
