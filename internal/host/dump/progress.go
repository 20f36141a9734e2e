package dump

// This file tells how far a seed has got, and ends one that will not fit.

import (
	"context"
	"fmt"
	"io"
	"time"

	"github.com/heitml-tools/heitml/internal/lang/sqldump"
	"github.com/heitml-tools/heitml/internal/project"
)

const (
	// The first report comes sooner than the others, and a small seed gets none.
	firstReport, reportInterval = time.Second, 2 * time.Second

	// A look at the clock and the database is taken every stride bytes.
	stride = 256 << 10
	// leastSample is how much of a seed is loaded before its whole is estimated.
	leastSample = 16 << 20
)

// A progress follows the loading of one seed.
type progress struct {
	loader *loader
	reader *sqldump.Reader
	// file counts the bytes read from the seed as it is stored, which has fileSize.
	file     *countingReader
	fileSize int64
	size     int64 // unpacked; a gzipped file may have more

	usedBefore   int64
	started, due time.Time
	nextLook     int
	hasReported  bool
}

func (l *loader) newProgress(seed project.Seed, reader *sqldump.Reader, file *countingReader) *progress {
	now := time.Now()
	used, _ := l.target.Usage()
	return &progress{
		loader: l, reader: reader, file: file, fileSize: seed.Size, size: seed.UnpackedSize(),
		usedBefore: used, started: now, due: now.Add(firstReport),
	}
}

// step is called after each statement and row.
func (p *progress) step(ctx context.Context) error {
	if p.loader.Advance != nil {
		p.loader.Advance()
	}
	offset := p.reader.Offset()
	if offset < p.nextLook {
		return context.Cause(ctx)
	}
	p.nextLook = offset + stride
	if now := time.Now(); now.After(p.due) {
		p.due, p.hasReported = now.Add(reportInterval), true
		size := max(p.size, int64(offset), 1)
		p.loader.Notify(fmt.Sprintf("loading %s: %d%% of %s", p.loader.name, 100*int64(offset)/size, megabytes(size)))
	}
	return p.checkRoom(int64(offset))
}

// checkRoom refuses early. It errs on the side of trying: the rest of the seed
// is taken to need less room than the part so far, and than its own size.
func (p *progress) checkRoom(done int64) error {
	used, limit := p.loader.target.Usage()
	if limit == 0 || done < leastSample {
		return nil
	}
	const caution = 0.9
	perByte := caution * min(1, float64(used-p.usedBefore)/float64(done))
	// The size that a gzipped file gives is any number if it is cut short.
	size := min(float64(p.size), 2*float64(done)*float64(p.fileSize)/float64(max(p.file.count, 1)))
	if needed := used + int64(perByte*(size-float64(done))); needed > limit {
		return fmt.Errorf("its %s will not fit the limit of %d MiB for a database in memory; "+
			"leave out some tables, or load it into a server and set driver and dsn in heitml.toml", megabytes(p.size), limit>>20)
	}
	return nil
}

func (p *progress) end() {
	if p.hasReported {
		p.loader.Notify(fmt.Sprintf("loaded %s in %.1f s", p.loader.name, time.Since(p.started).Seconds()))
	}
}

type countingReader struct {
	io.Reader
	count int64
}

func (r *countingReader) Read(p []byte) (int, error) {
	n, err := r.Reader.Read(p)
	r.count += int64(n)
	return n, err
}

func megabytes(size int64) string { return fmt.Sprintf("%.1f MB", float64(size)/1e6) }
