package parallel

import (
	"context"
	"errors"
	"testing"
	"testing/synctest"
	"time"
)

func TestPausesDoNotCount(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		errLate := errors.New("late")
		started := time.Now()
		ctx, cancel := WithAllowance(t.Context(), 3*time.Second, errLate)
		defer cancel()
		time.Sleep(time.Second)
		resumeOuter, resumeInner := Pause(ctx), Pause(ctx)
		resumeInner()
		time.Sleep(time.Minute)
		resumeOuter()
		<-ctx.Done()
		if took := time.Since(started); took != 63*time.Second || !errors.Is(ctx.Err(), context.DeadlineExceeded) || !errors.Is(context.Cause(ctx), errLate) {
			t.Errorf("ended after %v with %v", took, context.Cause(ctx))
		}
	})
}
