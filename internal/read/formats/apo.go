package formats

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"apzexplorer/internal/text"
	"apzexplorer/internal/text/expression"
	"apzexplorer/internal/text/pattern"
	"apzexplorer/model"
)

var (
	apoSignature = pattern.New(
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
	*stageList
	branches          []branch // the open If lines, outermost first
	device, direction scope
	noChannelSelected bool // the last Channel line was empty
}

func readAPO(l *stageList, source string) error {
	if strings.Count(source, ":") > maxSettingsLines {
		return errOrder
	}
	if m := apoRateCondition().FindStringSubmatch(source); m != nil && l.statedRateHz == 0 {
		l.statedRateHz, _ = strconv.ParseFloat(m[1], 64) // a bad number is refused when the condition is judged
	}
	r := apoReader{stageList: l}
	for lineNumber, raw := range text.Lines(source) {
		line, _, _ := strings.Cut(raw, "#")
		line = strings.Trim(line, " \t\";,")
		if line == "" || rewHeading().MatchString(line) {
			continue
		}
		if len(line) > 1<<17 {
			return errOrder
		}
		if err := l.listIfSkipped(lineNumber, line, r.take(line, lineNumber)); err != nil {
			return err
		}
	}
	return r.finishChannels()
}

func (r *apoReader) take(line string, lineNumber int) error {
	command, rest, isCommand := strings.Cut(line, ":")
	command, rest = strings.ToLower(strings.TrimSpace(command)), strings.TrimSpace(rest)
	switch {
	case isCommand && slices.Contains([]string{"if", "elseif", "else", "endif"}, command):
		return r.branch(command, rest)
	case slices.ContainsFunc(r.branches, func(b branch) bool { return !b.active }):
		return skipped(fmt.Sprintf("its condition is false at %.10g Hz", r.rateHz()))
	case isCommand && (strings.HasPrefix(command, "filter") ||
		slices.Contains([]string{"channel", "delay", "copy"}, command)):
		if err := cmp.Or(r.device.use("devices"), r.direction.use("stages")); err != nil {
			return err
		}
		return r.takeProcessing(command, rest, lineNumber)
	case command == "device":
		r.device.current = strings.ToLower(rest)
	case command == "stage":
		r.direction.current = stageDirection(strings.ToLower(rest))
	case isCommand && slices.Contains([]string{"include", "convolution", "graphiceq", "vstplugin"}, command):
		if r.asReference {
			r.notes.Warn("line %d filters the sound in a way that is not read, so the reference lacks that.",
				lineNumber)
		}
		return skipped("the filters that it adds are missing")
	case strings.Contains(strings.ToLower(line), "filter"):
		return skipped(`Equalizer APO reads only lines that start with "Filter" and have a colon`)
	}
	return skipped("")
}

// takeProcessing takes a line that changes the sound, or says which channels the next ones change.
func (r *apoReader) takeProcessing(command, rest string, lineNumber int) error {
	switch {
	case command == "channel":
		r.takeChannels(rest)
		return nil
	case command == "copy":
		return r.takeCopy(rest, lineNumber)
	case r.noChannelSelected:
		return skipped("the Channel line before it names no channel")
	case command == "delay":
		return r.takeDelay(rest)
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
		return fmt.Errorf("there are settings for two %s, %.40q and %.40q; keep those of one",
			plural, s.used, s.current)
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

// branch is an If line that is still open.
type branch struct {
	active bool
	// decided is set once no later ElseIf or Else can be taken.
	decided bool
}

func (r *apoReader) branch(command, condition string) error {
	if command == "if" {
		outerIsFalse := len(r.branches) > 0 && !r.branches[len(r.branches)-1].active
		r.branches = append(r.branches, branch{decided: outerIsFalse})
	}
	if len(r.branches) == 0 {
		return errors.New("this has no If before it")
	}
	open := &r.branches[len(r.branches)-1]
	var err error
	switch {
	case command == "endif":
		r.branches = r.branches[:len(r.branches)-1]
	case open.decided:
		open.active = false
	case command == "else":
		open.active, open.decided = true, true
	default:
		open.active, err = conditionHolds(condition, r.rateHz())
		open.decided = open.active
	}
	return err
}

var wordOperators = strings.NewReplacer(" and ", " && ", " or ", " || ", "not ", "!", "not(", "!(")

// conditionHolds judges a condition on the sample rate.
func conditionHolds(condition string, rateHz float64) (bool, error) {
	names := map[string]float64{"samplerate": rateHz, "true": 1, "false": 0}
	value, ok := expression.Value(wordOperators.Replace(condition), names)
	if !ok {
		return false, fmt.Errorf("the condition %.60q cannot be judged here, where only sampleRate is known; "+
			"keep just the lines that apply", condition)
	}
	return value != 0, nil
}
