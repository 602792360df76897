package export

import (
	"bufio"
	"context"
	"encoding/json"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/geodistrict/geodistrict/internal/tools/testenv"
)

// browser drives headless Chromium by its DevTools protocol, over a pair of pipes.
type browser struct {
	t       *testing.T
	to      *os.File
	from    *bufio.Reader
	calls   int
	session string
	// complaints are console messages, exceptions and requests for anything but the page.
	complaints []string
	page       string
	// held are the requests that wait for an answer, once Fetch is enabled.
	held []heldRequest
}

type heldRequest struct {
	RequestID string
	Request   struct{ URL string }
}

type object = map[string]any

func startBrowser(t *testing.T) *browser {
	t.Helper()
	if runtime.GOOS == "windows" {
		testenv.Missing(t, "a system that passes pipes to a child process")
	}
	profile, err := os.MkdirTemp("", "chromium")
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = os.RemoveAll(profile) }) // unlike t.TempDir, forgives a helper process that lingers
	flags := []string{
		"--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
		"--disable-component-update", "--disable-sync", "--host-resolver-rules=MAP * ~NOTFOUND",
		"--remote-debugging-pipe", "--user-data-dir=" + profile,
	}
	if os.Geteuid() == 0 {
		flags = append(flags, "--no-sandbox") // it refuses to run as root otherwise
	}
	ctx, cancel := context.WithTimeout(context.Background(), 8*time.Minute) // ends a hang; not a measure of speed
	t.Cleanup(cancel)
	cmd := exec.CommandContext(ctx, testenv.Tool(t, "chromium"), append(flags, "about:blank")...)
	pipe := func() (r, w *os.File) {
		r, w, err := os.Pipe()
		if err != nil {
			t.Fatal(err)
		}
		return r, w
	}
	commands, to := pipe()
	from, replies := pipe()
	cmd.ExtraFiles = []*os.File{commands, replies}
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	commands.Close()
	replies.Close()
	t.Cleanup(func() {
		to.Close() // Chromium then quits
		_ = cmd.Wait()
		from.Close()
	})

	b := &browser{t: t, to: to, from: bufio.NewReader(from)}
	target := decode[struct{ TargetID string }](t, b.call("Target.createTarget", object{"url": "about:blank"}))
	attached := b.call("Target.attachToTarget", object{"targetId": target.TargetID, "flatten": true})
	b.session = decode[struct{ SessionID string }](t, attached).SessionID
	for _, domain := range []string{"Page", "Runtime", "Log", "Network"} {
		b.call(domain+".enable", object{})
	}
	b.call("Emulation.setDeviceMetricsOverride",
		object{"width": 1400, "height": 900, "deviceScaleFactor": 1, "mobile": false})
	return b
}

type message struct {
	ID                    int
	Method                string
	Params, Result, Error json.RawMessage
}

func (b *browser) receive() message {
	b.t.Helper()
	text, err := b.from.ReadBytes(0)
	if err != nil {
		b.t.Fatalf("Chromium has gone: %v", err)
	}
	m := decode[message](b.t, text[:len(text)-1])
	switch m.Method {
	case "Network.requestWillBeSent":
		address := decode[struct{ Request struct{ URL string } }](b.t, m.Params).Request.URL
		if address != b.page && !strings.HasPrefix(address, "data:") {
			b.complaints = append(b.complaints, "request for "+address)
		}
	case "Fetch.requestPaused":
		b.held = append(b.held, decode[heldRequest](b.t, m.Params))
	case "Runtime.consoleAPICalled", "Runtime.exceptionThrown", "Log.entryAdded", "Page.javascriptDialogOpening":
		b.complaints = append(b.complaints, string(m.Params))
	}
	return m
}

func (b *browser) call(method string, params object) json.RawMessage {
	b.t.Helper()
	b.calls++
	request := object{"id": b.calls, "method": method, "params": params}
	if b.session != "" {
		request["sessionId"] = b.session
	}
	text, err := json.Marshal(request)
	if err == nil {
		_, err = b.to.Write(append(text, 0))
	}
	if err != nil {
		b.t.Fatal(err)
	}
	for {
		if m := b.receive(); m.ID == b.calls {
			if m.Error != nil {
				b.t.Fatalf("%s: %s", method, m.Error)
			}
			return m.Result
		}
	}
}

// open loads a folder's report.
func (b *browser) open(dir string) {
	b.t.Helper()
	b.openPage(dir, "report.html")
}

func (b *browser) openPage(dir, name string) {
	b.t.Helper()
	b.page = (&url.URL{Scheme: "file", Path: filepath.Join(dir, name)}).String()
	b.call("Page.navigate", object{"url": b.page})
	for loaded := false; !loaded; {
		loaded = b.eval("location.protocol + document.readyState") == "file:complete"
	}
}

// eval returns an expression's value as text, once the page has been drawn again.
func (b *browser) eval(expression string) string {
	b.t.Helper()
	reply := decode[struct {
		Result           struct{ Value string }
		ExceptionDetails json.RawMessage
	}](b.t, b.call("Runtime.evaluate", object{
		"expression": "new Promise(requestAnimationFrame).then(() => " + expression + ").then(String)", "awaitPromise": true,
	}))
	if reply.ExceptionDetails != nil {
		b.t.Fatalf("%s: %s\n%s", expression, reply.ExceptionDetails, b.complaints)
	}
	return reply.Result.Value
}

func (b *browser) text(selector string) string {
	b.t.Helper()
	return b.eval("document.querySelector(`" + selector + "`).textContent")
}

// click clicks on an element, at the given fractions of its width and height.
func (b *browser) click(selector string, across, down float64) {
	b.t.Helper()
	box := decode[struct{ X, Y, Width, Height float64 }](b.t, []byte(b.eval(
		"{const e = document.querySelector(`"+selector+"`); e.scrollIntoView({block: 'nearest'}); "+
			"return JSON.stringify(e.getBoundingClientRect())}")))
	for _, kind := range []string{"mousePressed", "mouseReleased"} {
		b.call("Input.dispatchMouseEvent", object{
			"type": kind, "button": "left", "clickCount": 1, "x": box.X + across*box.Width, "y": box.Y + down*box.Height,
		})
	}
}

func (b *browser) press(keys ...string) {
	b.t.Helper()
	for _, key := range keys {
		event := object{"type": "keyDown", "key": key}
		if key == "Enter" {
			event["text"], event["windowsVirtualKeyCode"] = "\r", 13
		}
		b.call("Input.dispatchKeyEvent", event)
		b.call("Input.dispatchKeyEvent", object{"type": "keyUp", "key": key})
	}
}

func (b *browser) search(query string) {
	b.t.Helper()
	b.eval("{const q = document.querySelector('#query'); q.focus(); q.select()}")
	b.call("Input.insertText", object{"text": query})
	b.press("Enter")
}
