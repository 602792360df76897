package parallel

import (
	"runtime"
	"slices"
	"sync/atomic"
	"testing"
)

func TestEveryJobRunsOnce(t *testing.T) {
	do := func(n int, job func(int)) {
		var jobs []func()
		for i := range n {
			jobs = append(jobs, func() { job(i) })
		}
		Do(jobs...)
	}
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	for name, run := range map[string]func(int, func(int)){"For": For, "Each": Each, "Do": do} {
		for _, cores := range []int{1, 4} {
			runtime.GOMAXPROCS(cores)
			for _, n := range []int{0, 1, 3, 511, 512, 513, 2000} {
				runs := make([]int, n)
				run(n, func(i int) { runs[i]++ })
				if i := slices.IndexFunc(runs, func(count int) bool { return count != 1 }); i >= 0 {
					t.Errorf("%s on %d cores: job %d of %d ran %d times", name, cores, i, n, runs[i])
				}
			}
		}
	}
}

func TestEachWorkerHasItsOwnScratch(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(4))
	var made atomic.Int32
	newScratch := func() *atomic.Int32 {
		made.Add(1)
		return new(atomic.Int32)
	}
	With(1000, newScratch, func(users *atomic.Int32, i int) {
		if users.Add(1) != 1 {
			t.Errorf("job %d shares its scratch", i)
		}
		runtime.Gosched()
		users.Add(-1)
	})
	if made.Load() != 4 {
		t.Errorf("4 workers made %d scratch spaces", made.Load())
	}
}
