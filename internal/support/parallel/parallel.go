// Package parallel spreads independent jobs over the cores.
package parallel

import (
	"runtime"
	"sync"
	"sync/atomic"
)

// For runs job(0) to job(n-1) and waits for them. Results repeat on any number
// of cores as long as each job writes only to its own index.
func For(n int, job func(i int)) {
	With(n, func() struct{} { return struct{}{} }, func(_ struct{}, i int) { job(i) })
}

// With is For with scratch space that each worker makes once. A job's result
// must not depend on what earlier jobs left there.
func With[Scratch any](n int, newScratch func() Scratch, job func(s Scratch, i int)) {
	var taken atomic.Int64
	takeNext := func() int { return int(taken.Add(1)) - 1 }
	work := func() {
		scratch := newScratch()
		for i := takeNext(); i < n; i = takeNext() {
			job(scratch, i)
		}
	}
	var wg sync.WaitGroup
	for range min(n, runtime.GOMAXPROCS(0)) - 1 {
		wg.Go(work)
	}
	work()
	wg.Wait()
}

// Each is For for many small jobs, which it hands out in batches.
func Each(n int, job func(i int)) {
	const batch = 512 // enough that taking a batch costs nothing beside its jobs
	For((n+batch-1)/batch, func(b int) {
		for i := b * batch; i < min(n, (b+1)*batch); i++ {
			job(i)
		}
	})
}

// Do runs some different jobs and waits for them.
func Do(jobs ...func()) {
	For(len(jobs), func(i int) { jobs[i]() })
}
