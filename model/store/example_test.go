package store_test

import (
	"fmt"
	"strings"

	"apzexplorer/model/store"
)

// A read stops at its limit, however long the input is.
func ExampleReadFrom() {
	for _, size := range []int{1 << 20, 2 << 20} {
		data, err := store.ReadFrom(strings.NewReader(strings.Repeat("x", size)), "the input", 1<<20)
		fmt.Println(len(data), err != nil)
	}
	// Output:
	// 1048576 false
	// 0 true
}
