// Package scale holds the tests and benchmarks that span all the tools: a large
// site, and pages that grow tenfold in one direction.
package scale
