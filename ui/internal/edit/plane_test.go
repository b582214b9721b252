package edit

import (
	"math"
	"math/cmplx"
	"testing"

	"apzexplorer/model"
	"apzexplorer/plotview"
)

func TestADraggedMarkerStaysUnderThePointerOnTheSpreadPlane(t *testing.T) {
	sections, _ := model.Biquad(80, 2, 48000)
	for _, isZero := range []bool{false, true} {
		e := New(model.New(48000, sections...), "")
		marker := func() complex128 {
			if pole := e.Design().Sections[0].Pole; !isZero {
				return pole
			}
			return model.Mirror(e.Design().Sections[0].Pole)
		}
		z := &plotview.Plane{Scene: e.Scene(), TopHz: e.View().TopHz}
		new(plotview.Painter).Paint(z, plotview.Style{}, 500, 500, 1)
		pointer := z.Place(marker())
		grip, ok := z.GripAt(pointer)
		if !ok || grip.Zero != isZero || z.TopHz == 0 {
			t.Fatalf("a bass design opens with %g Hz at the top, and %+v under the pointer", z.TopHz, grip)
		}
		drag := e.Drag(grip, 0)
		for _, by := range []complex128{12 + 3i, -20 - 4i, -15 + 9i} {
			pointer += by
			_ = drag.Move(cmplx.Conj(by)/complex(z.Scale(), 0), DragOptions{Scale: z.Scale()})
			if miss := cmplx.Abs(z.Place(marker()) - pointer); miss > 1e-6 || e.View().TopHz != z.TopHz {
				t.Errorf("the marker is %g from the pointer", miss)
			}
		}
		radius := e.Design().Sections[0].Radius()
		_ = drag.Move(0.2, DragOptions{Scale: z.Scale(), KeepRadius: true})
		if now := e.Design().Sections[0].Radius(); math.Abs(now-radius) > 1e-12 {
			t.Errorf("a radius that was kept went from %g to %g", radius, now)
		}
	}
}

func TestADelayIsTypedDraggedAndNudged(t *testing.T) {
	e := New(model.New(48000), "")
	_ = e.AddInFreeSpot(model.Delay)
	section := func() model.Section { return e.Design().Sections[0] }
	for _, c := range []struct {
		field Field
		typed string
		want  int
	}{
		{samples, "347", 347}, {duration, "2,5", 120}, {distance, "3.43", 480}, {samples, "10 ft", 427},
		{distance, "1ms", 48},
	} {
		if err := e.Type(0, c.field, c.typed); err != nil || section().Samples != c.want {
			t.Errorf("%s gave %d samples: %v", c.typed, section().Samples, err)
		}
	}
	for field, typed := range map[Field]string{samples: "1,000", duration: "-1", distance: "3 yards", feedback: "1"} {
		if e.Type(0, field, typed) == nil {
			t.Errorf("%s was taken", typed)
		}
	}
	_ = e.Nudge(1, 0)
	_ = e.Nudge(0, 1)
	if section().Samples != 49 || section().Pole != 0.02 {
		t.Errorf("nudged, it is %+v", section())
	}
	_ = e.Set(0, model.NewDelay(4, -0.1))
	grip := plotview.Grip{Z: complex(section().Radius(), 0)}
	_ = e.Drag(grip, 0).Move(0.9-grip.Z, DragOptions{Scale: 160})
	if cmplx.Abs(section().Pole+0.6561) > 1e-12 {
		t.Errorf("a ring of 4 at radius 0.9 has a feedback of %v", section().Pole)
	}
	_ = e.DragHandle(0, 1000, 2*HandleDelaySamples(section()), 0)
	if section().Samples != 8 {
		t.Errorf("lifted to twice its height, it has %d samples", section().Samples)
	}
}
