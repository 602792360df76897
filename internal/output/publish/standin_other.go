//go:build !linux && !darwin

package publish

// These systems cannot exchange two folders, so the moves are made in the folder itself.

func moveBehindStandIn(dir string, moves []move) error { return applyAll(dir, moves) }

func removeStandIn(string) error { return nil }
