// Package graph searches graphs whose edges a function gives.
package graph

import "slices"

// Reachable returns start and all that next leads to from there, each once, the nearest first.
func Reachable[T comparable](start []T, next func(T) []T) (all []T) {
	seen := map[T]bool{}
	for queue := slices.Clip(start); len(queue) > 0; queue = queue[1:] {
		if item := queue[0]; !seen[item] {
			seen[item] = true
			all = append(all, item)
			queue = append(queue, next(item)...)
		}
	}
	return all
}
