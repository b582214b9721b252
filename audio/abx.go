package audio

import (
	"math/big"
	"math/rand/v2"
)

// BlindTest is an ABX test: in each trial X is the dry or the filtered sound, by the toss of a coin.
type BlindTest struct {
	dry             []bool
	Answered, Right int
}

// NewBlindTest tosses the coins for a number of trials.
func NewBlindTest(trials int) *BlindTest {
	t := &BlindTest{dry: make([]bool, trials)}
	for i := range t.dry {
		t.dry[i] = rand.IntN(2) == 0
	}
	return t
}

// Trials is the number of trials in all.
func (t *BlindTest) Trials() int { return len(t.dry) }

// Done reports whether every trial has been answered.
func (t *BlindTest) Done() bool { return t.Answered == len(t.dry) }

// XIsDry is the secret of the present trial.
func (t *BlindTest) XIsDry() bool { return !t.Done() && t.dry[t.Answered] }

// Answer records the listener's choice and moves to the next trial.
func (t *BlindTest) Answer(dry bool) {
	if t.Done() {
		return
	}
	if dry == t.XIsDry() {
		t.Right++
	}
	t.Answered++
}

// Probability is the exact chance of doing at least this well by guessing.
func (t *BlindTest) Probability() float64 {
	ways := new(big.Int)
	for k := t.Right; k <= t.Answered; k++ {
		ways.Add(ways, new(big.Int).Binomial(int64(t.Answered), int64(k)))
	}
	chance, _ := new(big.Rat).SetFrac(ways, new(big.Int).Lsh(big.NewInt(1), uint(t.Answered))).Float64()
	return chance
}
