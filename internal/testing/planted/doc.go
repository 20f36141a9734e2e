// Package planted holds the test that plants mistakes in the example sites, one
// at a time, and holds the check to finding those that make a page fail.
package planted
