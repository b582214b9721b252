package jsontree

import (
	"encoding/json"
	"errors"
	"fmt"
	"strings"
)

// Fill reads an object into a struct by its json tags, and refuses any key that the struct lacks.
// Unlike [Node.Allow] it ignores the case of keys, as the first lesson files were allowed to.
func Fill[T any](source string, into *T) error {
	if source == "null" {
		return nil
	}
	if _, err := Parse(source); err != nil {
		return err
	}
	decoder := json.NewDecoder(strings.NewReader(source))
	decoder.DisallowUnknownFields()
	err := decoder.Decode(into)
	var wrong *json.UnmarshalTypeError
	switch {
	case errors.As(err, &wrong):
		return fmt.Errorf("%q cannot be a JSON %s", wrong.Field, wrong.Value)
	case err != nil:
		return errors.New(strings.Replace(err.Error(), "json: unknown field", "unknown key", 1))
	}
	return nil
}
