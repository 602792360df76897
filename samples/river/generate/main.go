// Generate writes the river sample alone, into the folder above. It is a released command.
package main

//go:generate go run .

import (
	"log"

	"github.com/geodistrict/geodistrict/samples/internal/invent"
)

func main() {
	if err := invent.Write("../..", "river/"); err != nil {
		log.Fatal(err)
	}
}
