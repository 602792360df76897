//go:build !linux && !darwin

package publish

// These systems cannot exchange two folders, so the moves are made in plain view.

func behindStandIn(dir string, moves []move) error { return makeAll(dir, moves) }

func retireStandIn(string) error { return nil }
