package plotview_test

import (
	"fmt"

	"apzexplorer/model"
	"apzexplorer/plotview"
)

// A figure that has been drawn can say what lies under a pointer.
func ExamplePlane() {
	plane := &plotview.Plane{Scene: plotview.NewScene(model.New(48000, model.NewSection(model.Real, 0.8)))}
	picture := new(plotview.Painter).Paint(plane, plotview.Style{}, 600, 600, 1)
	grip, _ := plane.GripAt(complex(550, 300))
	fmt.Printf("%v; zero: %t, at %.2f\n", picture.Bounds(), grip.Zero, real(grip.Z))
	// Output: (0,0)-(600,600); zero: true, at 1.25
}
