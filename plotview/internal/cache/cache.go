// Package cache is the only way in which a figure keeps work from one frame to the next.
//
// What is kept is made by a method of its key, so it can depend on nothing but the key, and keys are compared in
// every field. A new input therefore cannot be forgotten: until it is in the key, the work cannot see it.
//
// It imports only model. Start at [Cache.Get].
package cache

import (
	"encoding/binary"
	"math"
	"reflect"

	"apzexplorer/model"
)

// Key is all that a piece of work is given. It holds plain data: no function, map or channel.
type Key[V any] interface {
	Compute() V
}

// Cache keeps the value of the last key that it was asked for. Its zero value is empty.
type Cache[V any] struct {
	last  LastKey
	value V
}

// Get returns key.Compute(), which it calls only if the key differs from the last one.
func (c *Cache[V]) Get(key Key[V]) V {
	if c.last.Replace(key) {
		c.value = key.Compute()
	}
	return c.value
}

// LastKey remembers a key, for work whose result is kept elsewhere, as pixels are.
type LastKey struct {
	encoded string // a copy, so that a slice that is changed in place is noticed
	key     any    // keeps its references alive, so that no other can take the address of one
	buffer  []byte
}

// Replace remembers a key, and reports whether it differs from the one before.
func (l *LastKey) Replace(key any) (differs bool) {
	l.buffer = encode(l.buffer[:0], reflect.ValueOf(&key).Elem())
	if string(l.buffer) == l.encoded {
		return false
	}
	l.encoded, l.key = string(l.buffer), key
	return true
}

func appendFloat(out []byte, v float64) []byte {
	return binary.LittleEndian.AppendUint64(out, math.Float64bits(v))
}

// encode appends all that a value holds, in exported fields or not.
func encode(out []byte, v reflect.Value) []byte {
	switch v.Kind() {
	case reflect.Bool:
		if v.Bool() {
			return append(out, 1)
		}
		return append(out, 0)
	case reflect.Int, reflect.Int8, reflect.Int16, reflect.Int32, reflect.Int64:
		return binary.AppendVarint(out, v.Int())
	case reflect.Uint, reflect.Uint8, reflect.Uint16, reflect.Uint32, reflect.Uint64:
		return binary.AppendUvarint(out, v.Uint())
	case reflect.Float32, reflect.Float64:
		return appendFloat(out, v.Float())
	case reflect.Complex64, reflect.Complex128:
		return appendFloat(appendFloat(out, real(v.Complex())), imag(v.Complex()))
	case reflect.String:
		return append(binary.AppendVarint(out, int64(v.Len())), v.String()...)
	case reflect.Struct:
		for i := range v.NumField() {
			out = encode(out, v.Field(i))
		}
		return out
	case reflect.Slice, reflect.Array:
		return encodeElements(binary.AppendVarint(out, int64(v.Len())), v)
	case reflect.Pointer, reflect.Interface:
		if v.IsNil() {
			return append(out, 0)
		}
		if v.Type() == reflect.TypeFor[*model.Reference]() { // it is large, and an edit always makes a new one
			return binary.LittleEndian.AppendUint64(append(out, 1), uint64(v.Pointer()))
		}
		return encode(append(append(out, 1), v.Elem().Type().String()...), v.Elem())
	default:
		panic("cache: a key cannot hold a " + v.Type().String())
	}
}

func encodeElements(out []byte, v reflect.Value) []byte {
	if v.Type() == reflect.TypeFor[[]float64]() && v.CanInterface() { // a curve has thousands
		for _, number := range v.Interface().([]float64) {
			out = appendFloat(out, number)
		}
		return out
	}
	for i := range v.Len() {
		out = encode(out, v.Index(i))
	}
	return out
}
