// Package recent keeps the few values that were asked for last.
package recent

import (
	"slices"
	"sync"
)

// Cache is a least-recently-used cache. Its zero value is empty, and it is safe
// for concurrent use.
type Cache[K comparable, V any] struct {
	mu      sync.Mutex
	entries []*entry[K, V] // the least recently used first
}

type entry[K comparable, V any] struct {
	key   K
	mu    sync.Mutex
	made  bool
	value V
}

// Get returns the value of a key, which build makes unless it is among the last
// so many. Different keys are built side by side, and a failure is not kept.
func (c *Cache[K, V]) Get(key K, keep int, build func() (V, error)) (V, error) {
	c.mu.Lock()
	e := &entry[K, V]{key: key}
	if i := slices.IndexFunc(c.entries, func(e *entry[K, V]) bool { return e.key == key }); i >= 0 {
		e = c.entries[i]
		c.entries = slices.Delete(c.entries, i, i+1)
	} else if len(c.entries) >= keep {
		c.entries = slices.Delete(c.entries, 0, 1)
	}
	c.entries = append(c.entries, e)
	c.mu.Unlock()

	e.mu.Lock()
	defer e.mu.Unlock()
	var err error
	if !e.made {
		e.value, err = build()
		e.made = err == nil
	}
	return e.value, err
}
