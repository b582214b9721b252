package solve_test

import (
	"context"
	"math"
	"testing"

	"apzexplorer/model"
	. "apzexplorer/model/internal/modeltest"
	"apzexplorer/model/solve"
)

// flatPair is two equal loudspeakers, of which A is late by some samples.
func flatPair(lateSamples int) model.Design {
	d := model.New(48000)
	d.Output = model.OutputSum
	d.Reference = &model.Reference{
		SampleRate: 48000, LowHz: 40, HighHz: 160, Filter: model.Filter{Gain: 3, Delay: lateSamples},
	}
	d.ReferenceB = &model.Reference{SampleRate: 48000, LowHz: 40, HighHz: 160, Filter: model.Filter{Gain: 3}}
	return d
}

func TestTheSumLossIsThatOfTheOutput(t *testing.T) {
	d := flatPair(0)
	Near(t, "in phase", solve.SumLoss(d).WorstDB, 0, 1e-9)
	d.Mix = 0.9
	Near(t, "with B turned down to a ninth", solve.SumLoss(d).MeanDB, 20*math.Log10((1+1.0/9)/2), 1e-9)
	d.Output = model.OutputDifference
	Near(t, "with that subtracted", solve.SumLoss(d).MeanDB, 20*math.Log10((1-1.0/9)/2), 1e-9)
	d.Sweep.On, d.Sweep.Feedback = true, 0.5
	loss := solve.SumLoss(d)
	Near(t, "with feedback", loss.WorstDB, d.TogetherAt(d.Omega(loss.WorstHz)).MagnitudeDB()-20*math.Log10(0.9*6), 1e-9)
}

func TestTheMistimedLossIsTheWorseSides(t *testing.T) {
	const slipSamples = 48000 / 80 / 20
	for _, late := range []model.Design{flatPair(10), swapped(flatPair(10))} {
		got := Must(solve.Aligner{}.Solve(context.Background(), late)).ByOrder[0].MistimedDB
		Near(t, "the mistimed loss", got, solve.SumLoss(flatPair(10+slipSamples)).MeanDB, 1e-9)
	}
}

func swapped(d model.Design) model.Design {
	d.Reference, d.ReferenceB = d.ReferenceB, d.Reference
	return d
}

func TestAHigherOrderNeverAlignsWorse(t *testing.T) {
	for seed := range uint64(3) {
		d, _ := subAndMain(seed)
		result := align(d, 3)
		before := result.Measured
		for order, step := range result.ByOrder {
			if step.Loss.MeanDB < before.MeanDB {
				t.Errorf("room %d: order %d loses %g dB, and the one before %g", seed, order, step.Loss.MeanDB, before.MeanDB)
			}
			before = step.Loss
		}
	}
}
