//go:build unix

package main

import (
	"fmt"
	"math/rand/v2"
	"os"
	"strconv"
	"time"
)

// standing designs districts from a history, and flexes a day in them.
func (b bench) standing(args []string) error {
	if len(args) != 3 {
		return fmt.Errorf("standing takes a config, a history and a day, and has %d arguments", len(args))
	}
	printHeading(reportColumns...)
	return b.designAndFlex("given", args[1], args[2], "--config", args[0])
}

func (b bench) designAndFlex(name, history, day string, settings ...string) error {
	for _, borders := range b.borders {
		args := append([]string{"--customers", history, "--on-time", "75%"}, settings...)
		design, err := b.report(name+" design", borders, "design", name, args...)
		if err != nil {
			return err
		}
		args = append([]string{"--customers", day, "--districts", design.out + "/districts.geojson", "--flex"}, settings...)
		if _, err := b.report(name+" flex", borders, "route", name+"-day", args...); err != nil {
			return err
		}
	}
	return nil
}

// historyDays is the length of a generated history.
const historyDays = 40

// history is standing on so many generated orders, which fall on random days.
func (b bench) history(sizes []string) error {
	if len(sizes) == 0 {
		sizes = []string{"200000", "2000000"}
	}
	printHeading(reportColumns...)
	for _, size := range sizes {
		n, err := strconv.Atoi(size)
		if err != nil {
			return err
		}
		orders, rng := towns(n, 0), rand.New(rand.NewPCG(2, 2))
		text := []byte("date,lon,lat\n")
		for _, at := range orders {
			date := time.Date(2026, 3, 1+rng.IntN(historyDays), 0, 0, 0, 0, time.UTC)
			text = fmt.Appendf(text, "%s,%.7f,%.7f\n", date.Format(time.DateOnly), at.Lon, at.Lat)
		}
		name := "history-" + size
		history, day := b.path(name+".csv"), b.path(name+"-day.csv")
		if err := os.WriteFile(history, text, 0o644); err != nil {
			return err
		}
		if err := writeCustomers(day, numbered(orders[:n/historyDays])); err != nil {
			return err
		}
		settings := append([]string{"--depot", centreFlag}, clustered.settings...)
		if err := b.designAndFlex(name, history, day, settings...); err != nil {
			return err
		}
	}
	return nil
}
