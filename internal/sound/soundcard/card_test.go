package soundcard

import (
	"encoding/binary"
	"errors"
	"io"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/hajimehoshi/oto/v2"
)

const ms = time.Millisecond

// machine is a fake device and scheduler on a clock of its own. Its source tells the time:
// the left channel is 1, and the right the moment at which the frame was made.
type machine struct {
	*testing.T
	card *Card
	now  time.Duration

	// period is what the device insists on taking. With 0 it takes half the buffer that it is asked for.
	period int
	// quantum is what a sound server plays at a time, from the device's buffer. With 0 it plays evenly.
	quantum         int
	drift           float64
	stalled, frozen func() bool // our goroutine; the whole process
	unplugged, hung bool

	device  *fakeDevice
	opened  int
	failure error
	heard   [][2]float32
	heardAt []time.Duration
}

func never() bool { return false }

func newMachine(t *testing.T, period int, buffers Buffers) *machine {
	return newMachineOn(t, "linux", period, buffers)
}

func newMachineOn(t *testing.T, system string, period int, buffers Buffers) *machine {
	m := &machine{T: t, now: time.Second, period: period, stalled: never, frozen: never}
	h := &host{system: system, newDevice: m.open, readyLimit: time.Hour}
	m.card = &Card{source: m, host: h, clock: func() time.Duration { return m.now }}
	m.card.Use(buffers)
	return m
}

func (m *machine) Read(p []byte) (int, error) {
	for at := 0; at < len(p); at += frameBytes {
		binary.LittleEndian.PutUint32(p[at:], math.Float32bits(1))
		binary.LittleEndian.PutUint32(p[at+4:], math.Float32bits(float32(m.now.Seconds())))
	}
	return len(p), nil
}

// fakeDevice behaves as oto on ALSA: it takes a period, and then waits for room to write it.
type fakeDevice struct {
	*machine
	period, size int
	feed         io.Reader
	queue, held  [][2]float32
	owed         float64 // frames that are due to be played
	broken       error
	// While discardEvery is set, the device is lost: it takes discarded frames so often, and plays nothing.
	discardEvery, discardAt time.Duration
	discarded               int
}

func (m *machine) open(buffer time.Duration) (device, error) {
	if m.unplugged {
		return nil, errors.New("no such device")
	}
	d := &fakeDevice{machine: m, period: toFrames(buffer) / 2, size: toFrames(buffer)}
	if m.period > 0 {
		d.period, d.size = m.period, max(2*m.period, d.size/m.period*m.period)
	}
	m.device = d
	m.opened++
	return d, nil
}

func (d *fakeDevice) start(feed func(func() int) io.Reader) error {
	d.feed = feed(func() int { return len(d.queue) })
	d.refill()
	return nil
}

func (d *fakeDevice) rest() error {
	d.feed, d.queue = nil, nil
	return nil
}

func (d *fakeDevice) err() error { return d.broken }

func (d *fakeDevice) close() {
	if !d.hung {
		d.feed, d.queue, d.held = nil, nil, nil
	}
}

var scratch = make([]byte, maxQueueFrames*frameBytes)

func (d *fakeDevice) refill() {
	for n := 1; n > 0 && len(d.queue) < maxQueueFrames; {
		n, _ = d.feed.Read(scratch)
		for at := 0; at < n; at += frameBytes {
			left := binary.LittleEndian.Uint32(scratch[at:])
			right := binary.LittleEndian.Uint32(scratch[at+4:])
			d.queue = append(d.queue, [2]float32{math.Float32frombits(left), math.Float32frombits(right)})
		}
	}
}

// step passes a millisecond.
func (d *fakeDevice) step() {
	if d.feed != nil && d.unplugged {
		d.broken = errors.New("no such device")
	}
	running := d.feed != nil && d.broken == nil && !d.frozen()
	if running && d.discardEvery > 0 && d.now >= d.discardAt {
		d.queue, d.discardAt = d.queue[min(d.discarded, len(d.queue)):], d.now+d.discardEvery
	}
	for running && !d.hung && d.discardEvery == 0 && len(d.held) <= d.size {
		take := make([][2]float32, d.period)
		d.queue = d.queue[copy(take, d.queue):]
		d.held = append(d.held, take...)
	}
	if running && !d.stalled() {
		d.refill()
	}
	d.owed += rateHz / 1000 * (1 + d.drift)
	for count := max(d.quantum, 1); d.owed >= float64(count); d.owed -= float64(count) {
		played := make([][2]float32, count)
		d.held = d.held[copy(played, d.held[:min(len(d.held), d.size)]):]
		for _, frame := range played {
			d.heard = append(d.heard, frame)
			d.heardAt = append(d.heardAt, d.now)
		}
	}
}

// hearing is what came out in a run.
type hearing struct {
	onset, lastGap, worstLatency time.Duration // the first two from the start of the run
	gaps                         int
	roughest                     float32
}

func (m *machine) run(length time.Duration) hearing {
	start := m.now
	m.heard, m.heardAt = m.heard[:0], m.heardAt[:0]
	for ; m.now < start+length; m.now += ms {
		m.device.step()
		if m.now%(30*ms) == 0 && m.failure == nil && !m.frozen() {
			m.failure = m.card.Check()
		}
	}
	h := hearing{onset: -1}
	for i, frame := range m.heard {
		if frame[0] == 1 {
			made := time.Duration(float64(frame[1]) * float64(time.Second))
			h.worstLatency = max(h.worstLatency, m.heardAt[i]-made)
		}
		if frame[0] > 0 && h.onset < 0 {
			h.onset = m.heardAt[i] - start
		}
		if i == 0 {
			continue
		}
		h.roughest = max(h.roughest, frame[0]-m.heard[i-1][0], m.heard[i-1][0]-frame[0])
		if frame[0] == 0 && m.heard[i-1][0] > 0 {
			h.gaps++
			h.lastGap = m.heardAt[i] - start
		}
	}
	return h
}

func (m *machine) start() *machine {
	m.Helper()
	if err := m.card.Start(); err != nil {
		m.Fatal(err)
	}
	m.failure = nil
	return m
}

// sometimes is true for up to longest, about five times a second.
func (m *machine) sometimes(longest time.Duration) func() bool {
	random := rand.New(rand.NewPCG(1, 2))
	from, until := m.now, m.now
	return func() bool {
		if m.now >= until {
			from = m.now + time.Duration(random.IntN(400))*ms
			until = from + longest/2 + time.Duration(random.Int64N(int64(longest/2)))
		}
		return m.now >= from
	}
}

func TestAnyPeriodPlaysWithNoGapAndLittleLatency(t *testing.T) {
	for _, period := range []int{64, 256, 441, 940, 1024, 1536, 2048, 4096, 12000} {
		for _, drift := range []float64{-300e-6, 300e-6} {
			m := newMachine(t, period, Buffers{}).start()
			m.drift, m.stalled = drift, m.sometimes(6*ms)
			first, h := m.run(3*time.Second), m.run(10*time.Second)
			status, buffered := m.card.Status(), max(3*toTime(period), m.card.host.leastBuffer()+toTime(period))
			if first.gaps+h.gaps+status.Gaps > 0 || first.roughest > 0.004 || m.opened > 1 {
				t.Errorf("period %d: %+v, then %+v, %+v, opened %d times", period, first, h, status, m.opened)
			}
			if fit := first.onset - h.worstLatency; period <= 4096 && fit > 500*ms {
				t.Errorf("period %d: the fit took %v", period, fit)
			}
			if h.worstLatency > buffered+15*ms || (status.Latency-h.worstLatency).Abs() > 8*ms {
				t.Errorf("period %d: the latency is %v, and is shown as %v", period, h.worstLatency, status.Latency)
			}
		}
	}
}

func TestAServerWithALongQuantumGetsALongerBufferBeforeAnySound(t *testing.T) {
	m := newMachine(t, 0, Buffers{})
	m.quantum = 1024
	if h := m.start().run(10 * time.Second); h.gaps > 0 || h.onset > 650*ms || m.opened != 2 {
		t.Errorf("%+v, opened %d times", h, m.opened)
	}
	again := newMachine(t, 0, m.card.Status().Buffers)
	again.quantum = 1024
	if h := again.start().run(3 * time.Second); h.gaps > 0 || again.opened != 1 {
		t.Errorf("remembered: %+v, opened %d times", h, again.opened)
	}
}

func TestGapsStopOnABusyMachine(t *testing.T) {
	for name, busy := range map[string]func(m *machine){
		"our goroutine waits": func(m *machine) { m.stalled = m.sometimes(40 * ms) },
		"the process waits":   func(m *machine) { m.frozen = m.sometimes(40 * ms) },
	} {
		m := newMachine(t, 0, Buffers{}).start()
		m.run(time.Second)
		busy(m)
		h := m.run(20 * time.Second)
		if status := m.card.Status(); h.gaps == 0 || h.lastGap > 5*time.Second || status.Gaps == 0 ||
			status.Buffers.MarginMs < 40 {
			t.Errorf("%s: %+v, %+v", name, h, status)
		}
	}
}

func TestBuffersComeDownAgainInCalm(t *testing.T) {
	m := newMachine(t, 0, Buffers{DeviceMs: 45, MarginMs: 100}).start()
	for range 31 {
		if h := m.run(10 * time.Second); h.gaps > 0 {
			t.Fatalf("%+v", h)
		}
	}
	if got := m.card.Status().Buffers; got != (Buffers{DeviceMs: int(m.card.host.leastBuffer() / ms), MarginMs: 12}) {
		t.Errorf("%+v", got)
	}
}

func TestASettingOverridesTheFitAndChangesWithNoClick(t *testing.T) {
	m := newMachine(t, 0, Buffers{}).start()
	m.run(time.Second)
	m.card.Use(Buffers{FixedMs: 100})
	if h := m.run(2 * time.Second); h.roughest > 0.004 || (h.worstLatency-200*ms).Abs() > 5*ms {
		t.Errorf("%+v", h)
	}
	m.card.Use(Buffers{FixedMs: 10})
	m.run(time.Second)
	m.frozen = m.sometimes(40 * ms)
	m.run(10 * time.Second)
	if status := m.card.Status(); status.Gaps == 0 || status.Buffers != (Buffers{FixedMs: 10}) || m.opened != 3 {
		t.Errorf("%+v, opened %d times", status, m.opened)
	}
}

func TestADeviceThatGoesIsReportedAndComesBack(t *testing.T) {
	for _, how := range []string{"unplugged", "hung"} {
		m := newMachine(t, 1024, Buffers{}).start()
		m.run(time.Second)
		m.unplugged, m.hung = how == "unplugged", how == "hung"
		m.run(6 * time.Second)
		if !errors.Is(m.failure, ErrGone) {
			t.Fatalf("%s: %v", how, m.failure)
		}
		if m.unplugged {
			if err := m.card.Start(); err == nil || !strings.Contains(err.Error(), "no such device") {
				t.Errorf("while unplugged: %v", err)
			}
		}
		back := newMachine(t, 2048, Buffers{})
		back.card, back.now = m.card, m.now
		back.card.source = back
		back.card.host.newDevice = back.open
		back.card.clock = func() time.Duration { return back.now }
		if h := back.start().run(2 * time.Second); h.onset < 0 || h.gaps > 0 || h.roughest > 0.004 {
			t.Errorf("%s, and back: %+v", how, h)
		}
	}
}

func TestARestedDeviceWakesQuickly(t *testing.T) {
	m := newMachine(t, 0, Buffers{}).start()
	m.run(time.Second)
	if err := m.card.Rest(); err != nil || m.card.Ready() {
		t.Fatal(err)
	}
	m.run(time.Second)
	if h := m.start().run(time.Second); h.onset > 270*ms || h.gaps > 0 || m.opened != 1 || m.card.Status().Gaps > 0 {
		t.Errorf("%+v, %+v", h, m.card.Status())
	}
}

func TestPacingNeverAllocates(t *testing.T) {
	m := newMachine(t, 0, Buffers{}).start()
	m.run(time.Second)
	p := m.card.pacer
	p.queued = func() int { return 600 }
	if count := testing.AllocsPerRun(3000, func() {
		m.now += ms
		_, _ = p.Read(scratch)
	}); count != 0 {
		t.Errorf("%g allocations", count)
	}
}

// Closing a device, and telling that there is none, read fields that oto does not export.
func TestOtoStillHasTheFieldThatWeRead(t *testing.T) {
	config := filepath.Join(t.TempDir(), "asound.conf")
	t.Setenv("ALSA_CONFIG_PATH", config)
	_ = os.WriteFile(config, []byte("pcm.default { type null }"), 0o600)
	context, ready, err := oto.NewContext(rateHz, 2, oto.FormatFloat32LE)
	if err != nil {
		t.Fatal(err)
	}
	<-ready
	d := &otoDevice{context: context}
	defer d.close()
	if !d.driverField("handle").IsValid() && !d.driverField("nullContext").IsValid() &&
		!d.driverField("audioQueue").IsValid() {
		t.Error("the driver has changed")
	}
}
