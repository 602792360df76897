package warning

import (
	"go/ast"
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/geodistrict/geodistrict/internal/tools/testenv"
)

func TestTheManualListsEveryCode(t *testing.T) {
	page, err := os.ReadFile(filepath.Join(testenv.Root(), "docs", "warnings.md"))
	if err != nil {
		t.Fatal(err)
	}
	var listed []string
	for _, row := range regexp.MustCompile("(?m)^\\| `([a-z_]+)` \\|").FindAllSubmatch(page, -1) {
		listed = append(listed, string(row[1]))
	}
	used := codesIn(sources(t))
	for _, code := range used {
		if !slices.Contains(listed, code) {
			t.Errorf("the manual lacks %q, or it is not in snake case", code)
		}
	}
	for _, code := range listed {
		if !slices.Contains(used, code) {
			t.Errorf("no warning has the code %q", code)
		}
	}
}

// sources parses the module's files, but for its tests.
func sources(t *testing.T) (files []*ast.File) {
	t.Helper()
	err := filepath.WalkDir(testenv.Root(), func(path string, _ fs.DirEntry, err error) error {
		if err != nil || filepath.Ext(path) != ".go" || strings.HasSuffix(path, "_test.go") {
			return err
		}
		file, err := parser.ParseFile(token.NewFileSet(), path, nil, parser.SkipObjectResolution)
		files = append(files, file)
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	return files
}

// codesIn returns the literals that are passed to New, or to any other function that takes a Code.
func codesIn(files []*ast.File) (codes []string) {
	places := codeParameters(files)
	for _, file := range files {
		for node := range ast.Preorder(file) {
			call, isCall := node.(*ast.CallExpr)
			if !isCall {
				continue
			}
			place, takesCode := places[nameOf(call.Fun)]
			if !takesCode || place >= len(call.Args) {
				continue
			}
			if literal, isLiteral := call.Args[place].(*ast.BasicLit); isLiteral {
				codes = append(codes, strings.Trim(literal.Value, `"`))
			}
		}
	}
	slices.Sort(codes)
	return slices.Compact(codes)
}

// codeParameters has the place of the Code among the parameters of each function that takes one.
func codeParameters(files []*ast.File) map[string]int {
	places := map[string]int{"warning.New": 0}
	for _, file := range files {
		for _, declaration := range file.Decls {
			function, isFunction := declaration.(*ast.FuncDecl)
			if !isFunction {
				continue
			}
			place := 0
			for _, parameters := range function.Type.Params.List {
				if nameOf(parameters.Type) == "warning.Code" {
					places[function.Name.Name] = place
				}
				place += len(parameters.Names)
			}
		}
	}
	return places
}

// nameOf is the last name in an expression. One of this package keeps its qualifier.
func nameOf(e ast.Expr) string {
	switch e := e.(type) {
	case *ast.Ident:
		return e.Name
	case *ast.SelectorExpr:
		if nameOf(e.X) == "warning" {
			return "warning." + e.Sel.Name
		}
		return e.Sel.Name
	}
	return ""
}
