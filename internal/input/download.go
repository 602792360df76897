package input

import (
	"io"
	"os"
	"regexp"
	"strings"

	"github.com/geodistrict/geodistrict/internal/input/dataset"
)

// What servers write, in JSON or XML, when they send only some of the features asked for.
var (
	arcGISLimit = regexp.MustCompile(`exceededTransferLimit"?\s*[:=]\s*"?true`)
	totalStated = regexp.MustCompile(`(?:numberMatched|totalFeatures)"?\s*[:=]\s*"?(\d+)`)
	nextPage    = regexp.MustCompile(`"rel"\s*:\s*"next"|\snext="http|:truncatedResponse`)
)

// noteIncomplete warns of a download from ArcGIS, WFS or OGC API that says that it is one page of
// several. It looks at the file itself, since GDAL drops such remarks.
func (s *source) noteIncomplete(l *dataset.Layer, hasOtherLayers bool) {
	text := fileEnds(s.file)
	if start := strings.TrimLeft(text, "\ufeff \t\r\n"); start == "" || start[0] != '{' && start[0] != '<' {
		return
	}
	const remedy = "fetch the other pages too, or export the whole layer"
	switch total := totalStated.FindStringSubmatch(text); {
	case total != nil && !hasOtherLayers && atoi(total[1]) > l.Rows:
		l.Warnf("download_incomplete",
			"the download is incomplete: it has %d of the server's %s features; %s", l.Rows, total[1], remedy)
	case arcGISLimit.MatchString(text), (total == nil || hasOtherLayers) && nextPage.MatchString(text):
		l.Warnf("download_incomplete",
			"the download is incomplete: the server says that it has more than these %d features; %s", l.Rows, remedy)
	}
}

// fileEnds returns the start and the end of a file, which lie around its features, or "".
func fileEnds(path string) (text string) {
	const size = 1 << 16                        // ArcGIS first describes every field
	_ = withFile(path, func(f *os.File) error { // it may be a folder
		info, err := f.Stat()
		if err != nil {
			return err
		}
		end := io.NewSectionReader(f, max(size, info.Size()-size), size)
		data, err := io.ReadAll(io.MultiReader(io.LimitReader(f, size), end))
		text = string(data)
		return err
	})
	return text
}
