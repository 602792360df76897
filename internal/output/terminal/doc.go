// Package terminal words what check, estimate and site print. Package export does so for plans and designs.
package terminal
