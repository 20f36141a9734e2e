package database

import "testing"

func TestDecimalLosesNoDigits(t *testing.T) {
	for text, want := range map[string]any{
		"-12":                    int64(-12),
		"12.50":                  12.5,
		"0.000000000000000001":   1e-18,
		"3.00000000000000000000": 3.0,
		"18446744073709551615":   "18446744073709551615",
		"12345678901234567.89":   "12345678901234567.89",
		"NaN":                    "NaN",
	} {
		if got := decimal(text); got != want {
			t.Errorf("decimal(%q) = %#v, want %#v", text, got, want)
		}
	}
}
