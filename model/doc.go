// Package model holds all-pass designs and the maths on them.
//
// A [Design] is an immutable value: whoever changes one copies its slices first.
// Denominators are 1 + a1 z⁻¹ + a2 z⁻², and omega is in radians per sample.
// Responses are worked out pole by pole in closed form, because a cascade that is
// multiplied out, or a phase that is unwrapped from samples, fails on ordinary audio designs.
//
// It imports only the groups internal/text and internal/compute. Start reading at design.go, then section.go;
// output.go defines what is heard.
package model
