package model

import "fmt"

// DelayPoint is one point of [Design.TargetCurve].
type DelayPoint struct {
	FreqHz, DelaySeconds float64
}

func validateTargetCurve(points []DelayPoint) error {
	if len(points) > MaxReadings {
		return fmt.Errorf("a target curve has at most %d points, not %d", MaxReadings, len(points))
	}
	for i, p := range points {
		if !(p.FreqHz >= 0 && p.FreqHz <= maxRateHz && p.DelaySeconds > -1e4 && p.DelaySeconds < 1e4) ||
			i > 0 && p.FreqHz <= points[i-1].FreqHz {
			return fmt.Errorf("point %d of the target curve is out of range, or its frequency does not rise", i+1)
		}
	}
	return nil
}
