package project

import (
	"maps"
	"sync"
)

// A memo computes the value of each key once, for any number of goroutines.
// The zero memo is empty.
type memo[K comparable, V any] struct {
	mu     sync.RWMutex
	values map[K]func() V
}

// get returns the value of key. Only the first caller's compute is ever run.
func (m *memo[K, V]) get(key K, compute func() V) V {
	value, ok := m.peek(key)
	if !ok {
		m.mu.Lock()
		if value, ok = m.values[key]; !ok {
			if m.values == nil {
				m.values = map[K]func() V{}
			}
			value = sync.OnceValue(compute)
			m.values[key] = value
		}
		m.mu.Unlock()
	}
	return value()
}

// peek returns the function that gives key's value, if it has been asked for.
func (m *memo[K, V]) peek(key K) (func() V, bool) {
	m.mu.RLock()
	defer m.mu.RUnlock()
	value, ok := m.values[key]
	return value, ok
}

// all returns the keys that have been asked for, each with the function that gives its value.
func (m *memo[K, V]) all() map[K]func() V {
	m.mu.RLock()
	defer m.mu.RUnlock()
	return maps.Clone(m.values)
}

func (m *memo[K, V]) forget(key K) {
	m.mu.Lock()
	defer m.mu.Unlock()
	delete(m.values, key)
}

// inherit fills a new memo with the entries of old whose keys are not stale.
func (m *memo[K, V]) inherit(old *memo[K, V], stale func(K) bool) {
	old.mu.RLock()
	defer old.mu.RUnlock()
	m.values = make(map[K]func() V, len(old.values))
	for key, value := range old.values {
		if !stale(key) {
			m.values[key] = value
		}
	}
}
