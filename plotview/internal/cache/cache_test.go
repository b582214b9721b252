package cache

import (
	"math"
	"testing"

	"apzexplorer/model"
)

type testKey struct {
	design model.Design
	Curve  []float64
	names  []string
	place  *complex128
}

var computed int

func (testKey) Compute() int {
	computed++
	return computed
}

func TestWorkIsDoneAgainExactlyWhenItsKeyChanges(t *testing.T) {
	key := testKey{model.New(48000, model.NewDelay(3, 0)), []float64{math.NaN(), 1}, []string{"ab", "c"}, new(1i)}
	var c Cache[int]
	for i, change := range []func(){
		func() { key.design.Sections[0].Samples++ }, // in place
		func() { key.design.Sections[0].Invert = true },
		func() { key.design.Sweep.Feedback = 0.5 },
		func() { key.design.ReferenceB = &model.Reference{} },
		func() { key.design.ReferenceB = &model.Reference{LowHz: 1} },
		func() { key.Curve[1] = 2 },
		func() { key.names = []string{"a", "bc"} },
		func() { *key.place = 2i },
		func() { key.place = nil },
	} {
		before := c.Get(key)
		if c.Get(key) != before {
			t.Errorf("before change %d, the same key was computed twice", i)
		}
		change()
		if c.Get(key) == before {
			t.Errorf("change %d went unnoticed", i)
		}
	}
}
