// Package report writes a plan or a design as one web page that needs no network.
//
// The page's policy lets only its own script run, and forbids every request but for
// the map tiles that its reader may switch on. The script sets the user's text as text alone.
package report

import (
	"bytes"
	"crypto/sha256"
	"embed"
	"encoding/base64"
	"fmt"
	"html/template"
	"io"
	"math"
	"slices"
	"time"

	"github.com/geodistrict/geodistrict/internal/output/layer"
	"github.com/geodistrict/geodistrict/internal/output/scene"
	"github.com/geodistrict/geodistrict/internal/output/words"
)

var (
	//go:embed page.html
	pageHTML string
	//go:embed page.css
	pageCSS string
	//go:embed *.js
	scripts embed.FS
)

// Page is what a report says.
type Page struct {
	Scene *scene.Scene
	// Districts and Unserved fill the tables. They are in the plan's order.
	Districts, Unserved layer.Layer
	// StartTime, unless nil, is when distribution starts, since midnight.
	StartTime *time.Duration

	// Standing districts have no routes. Their page shows Bars in place of the routes' figures.
	Standing bool
	Bars     []BarTable

	Title, Subtitle string
	// Travel says what the lines mean, and Spread how the finishing times lie.
	Travel, Spread string
	// Headlines stand at the top.
	Headlines []Fact
	// Reasons counts the unserved; the others are small print.
	Reasons, Settings, Inputs, Reading []Fact
	Notes                              []string
	Version                            string
}

// Fact is a named value.
type Fact struct {
	Name, Value, Remark string
	// Alert marks what needs attention.
	Alert bool
}

// BarTable is a small table whose second column is also drawn as bars.
type BarTable struct {
	Title, Caption string
	// Headings are those of each row's Name, Value and Beside.
	Headings []string
	Rows     []BarRow
}

// BarRow is a row of a [BarTable].
type BarRow struct {
	Name, Value, Beside string
	// Length is the number behind Value.
	Length float64
	// Mark, unless empty, singles the row out.
	Mark string
}

// Percent returns the length of a row's bar, where the longest is 100.
func (t BarTable) Percent(row BarRow) float64 {
	longest := math.SmallestNonzeroFloat64 // all may be 0
	for _, r := range t.Rows {
		longest = max(longest, r.Length)
	}
	return layer.Round(100*row.Length/longest, 1)
}

// dataMark stands in the template for the plan's data, which is streamed. No
// text of the user's can look like it once escaped.
const dataMark = "<geodistrict-data>"

// policy is the page's Content-Security-Policy, given its images' sources and the hash of its script.
const policy = "default-src 'none'; img-src %s; style-src 'unsafe-inline'; script-src 'sha256-%s'; " +
	"base-uri 'none'; form-action 'none'"

// tileServer has the base map of a page without one of its own.
const tileServer = "https://tile.openstreetmap.org"

// Write writes the page.
func Write(w io.Writer, p Page) error {
	script := []byte("'use strict';\n")
	for _, name := range []string{"plan.js", "base.js", "map.js", "gestures.js", "table.js", "page.js"} {
		source, err := scripts.ReadFile(name)
		if err != nil {
			return err
		}
		script = append(script, source...)
	}
	// Browsers hash a script with its line ends made plain, whatever a checkout did to them.
	script = bytes.ReplaceAll(script, []byte("\r"), nil)
	hash := sha256.Sum256(script)
	images := "data:"
	if p.Scene.Base == nil {
		images += " " + tileServer
	}

	t, err := template.New("").Funcs(template.FuncMap{"count": words.Count}).Parse(pageHTML)
	if err != nil {
		return err
	}
	var page bytes.Buffer
	err = t.Execute(&page, struct {
		Page
		Policy     string
		Style      template.CSS
		Script     template.JS
		Data       template.HTML
		Chart      chart
		Comparison []comparison
	}{
		Page: p, Policy: fmt.Sprintf(policy, images, base64.StdEncoding.EncodeToString(hash[:])),
		Style: template.CSS(pageCSS), Script: template.JS(script), Data: dataMark,
		Chart: finishChart(p.Scene.Plan), Comparison: compare(p.Scene.Plan),
	})
	if err != nil {
		return err
	}
	head, tail, _ := bytes.Cut(page.Bytes(), []byte(dataMark))
	data := encoder{w: w, b: slices.Concat(head, []byte(`<script type="application/json" id="data">`))}
	data.page(p)
	data.raw("</script>" + string(tail))
	return data.flush()
}
