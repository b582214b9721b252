package chart

import "testing"

func TestAShortAxisStillHasTwoNumbers(t *testing.T) {
	for _, span := range []Span{{11, 18}, {0.61, 0.69}, {-19, -11}, {101, 199}} {
		if ticks := EvenTicks(1.5, DecimalStep, PlainLabel).Ticks(span.Low, span.High); len(ticks) < 2 {
			t.Errorf("%v has the ticks %v", span, ticks)
		}
	}
}
