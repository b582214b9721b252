package formats

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"apzexplorer/internal/text"
	"apzexplorer/internal/text/pattern"
	"apzexplorer/model"
)

var (
	apoMarks = pattern.New(
		`(?im)^[\s">]*(?:Filter[^:\n]{0,40}?[:\d]\s*(?:ON|OFF)\b|Copy:\s*\w+=|` +
			`Delay:\s*[\d.,]+\s*(?:ms|samples)[\s";,]*(?:#|$))`)
	apoRateCondition = pattern.New(`(?im)^[ \t"]*If\s*:\s*sampleRate\s*==\s*([\d.]+)[ \t";,]*$`)
	apoDelay         = pattern.New(`(?i)^([\d.,]+(?:e[-+]?\d+)?)\s*(ms|samples)$`)
	rewHeading       = pattern.New(`^(?:Filter Settings file|Room EQ V|Dated:|Notes:\s*$|Equaliser:)`)
)

// maxSettingsLines bounds the work: far more than the largest design has.
const maxSettingsLines = 8 * model.MaxOrder

// apoReader follows Equalizer APO's configuration, which REW's filter settings are a part of.
type apoReader struct {
	*listing
	branches          []branch // the open If lines, outermost first
	device, direction scope
	noChannel         bool // the last Channel line was empty
}

func readAPO(l *listing, source string) error {
	if strings.Count(source, ":") > maxSettingsLines {
		return errOrder
	}
	if m := apoRateCondition().FindStringSubmatch(source); m != nil && l.statedHz == 0 {
		l.statedHz, _ = strconv.ParseFloat(m[1], 64) // a bad number is refused when the condition is judged
	}
	r, place := apoReader{listing: l}, 0
	for raw := range strings.SplitSeq(source, "\n") {
		place++
		line, _, _ := strings.Cut(raw, "#")
		line = strings.Trim(line, " \t\";,")
		if line == "" || rewHeading().MatchString(line) {
			continue
		}
		if len(line) > 1<<17 {
			return errOrder
		}
		taken, why, err := r.take(line, place)
		if err != nil {
			return atLine(place, err)
		}
		if !taken {
			l.unused.Add(place, line, why)
		}
	}
	return r.finishChannels()
}

func (r *apoReader) take(line string, place int) (taken bool, why string, err error) {
	command, rest, isCommand := strings.Cut(line, ":")
	command, rest = strings.ToLower(strings.TrimSpace(command)), strings.TrimSpace(rest)
	switch {
	case isCommand && slices.Contains([]string{"if", "elseif", "else", "endif"}, command):
		return true, "", r.branch(command, rest)
	case slices.ContainsFunc(r.branches, func(b branch) bool { return !b.active }):
		return false, fmt.Sprintf("its condition is false at %.10g Hz", r.rateHz()), nil
	case isCommand && (strings.HasPrefix(command, "filter") ||
		slices.Contains([]string{"channel", "delay", "copy"}, command)):
		if err := cmp.Or(r.device.use("devices"), r.direction.use("stages")); err != nil {
			return false, "", err
		}
		return r.takeProcessing(command, rest, place)
	case command == "device":
		r.device.current = strings.ToLower(rest)
	case command == "stage":
		r.direction.current = stageDirection(strings.ToLower(rest))
	case isCommand && slices.Contains([]string{"include", "convolution", "graphiceq", "vstplugin"}, command):
		if r.anyFilter {
			r.notes.Warn("line %d filters the sound in a way that is not read, so the reference lacks that.", place)
		}
		return false, "the filters that it adds are missing", nil
	case strings.Contains(strings.ToLower(line), "filter"):
		return false, `Equalizer APO reads only lines that start with "Filter" and have a colon`, nil
	}
	return false, "", nil
}

// takeProcessing takes a line that changes the sound, or says which channels the next ones change.
func (r *apoReader) takeProcessing(command, rest string, place int) (taken bool, why string, err error) {
	switch {
	case command == "channel":
		r.takeChannels(rest)
		return true, "", nil
	case command == "copy":
		return true, "", r.takeCopy(rest, place)
	case r.noChannel:
		return false, "the Channel line before it names no channel", nil
	case command == "delay":
		return true, "", r.takeDelay(rest)
	}
	return r.takeFilter(rest)
}

// scope is what a Device or Stage line limits the next lines to. The lines of two scopes never run in series.
type scope struct {
	current string // "" or "all" for no limit
	used    string // the limit under which lines have been taken
}

func (s *scope) use(plural string) error {
	if s.current == "" || s.current == "all" {
		return nil
	}
	if s.used != "" && s.used != s.current {
		return fmt.Errorf("there are settings for two %s, %.40q and %.40q; keep those of one", plural, s.used, s.current)
	}
	s.used = s.current
	return nil
}

// stageDirection sorts a Stage line. Sound that is played passes through both pre-mix and post-mix.
func stageDirection(stages string) string {
	switch captures, plays := strings.Contains(stages, "capture"), strings.Contains(stages, "mix"); {
	case captures == plays:
		return ""
	case captures:
		return "capture"
	}
	return "playback"
}

func (r *apoReader) takeDelay(rest string) error {
	m := apoDelay().FindStringSubmatch(rest)
	if m == nil {
		return errors.New("a delay is a number, then ms or samples")
	}
	length, err := text.ParseDecimal(m[1])
	if err != nil {
		return err
	}
	if strings.EqualFold(m[2], "ms") {
		length *= r.rateHz() / 1000
	}
	return r.addDelay(length, 0)
}
