"""thermo_pkg, through its public interface."""

import thermo_pkg
from peers.adapter import Adapter, Answer, BatchAdapter, WholeJob
from reference import cases


class TP(Adapter):
    def __init__(self, fluid):
        self.pkg, self.z = cases.package(cases.FLUIDS[fluid.name]), fluid.z

    def solve(self, T, P):
        return self.pkg.si.flash(self.z, T=T, P=P)

    def read(self, result, *state):
        return Answer(result.T, result.P, [p.fraction for p in result.phases], [p.x for p in result.phases])


class Job(WholeJob, TP):
    def totals(self, result, T, P):
        return result.H, result.S, result.V


class TPWithPhases(TP):
    """A result builds its phases when they are first read, whereas the peers return compositions at once."""

    def solve(self, T, P):
        result = self.pkg.si.flash(self.z, T=T, P=P)
        for phase in result.phases:
            _ = phase.fraction, phase.x
        return result


class TPWithUnits(TP):
    def arguments(self, T, P):
        return thermo_pkg.Q(T, "K"), thermo_pkg.Q(P / 1e5, "bar")

    def solve(self, T, P):
        return self.pkg.flash(self.z, T=T, P=P)

    def read(self, result, *state):
        return super().read(result.si)


class JobWithUnits(WholeJob, TPWithUnits):
    def totals(self, result, T, P):
        return result.H, result.S, result.V.magnitude


class DefaultJob(Job):
    """The same compounds by name, on the default model. The referee does not know that, so it is only timed."""

    def __init__(self, fluid):
        self.pkg, self.z = (
            thermo_pkg.PropertyPackage([c["name"] for c in cases.FLUIDS[fluid.name]["components"]]),
            fluid.z,
        )


class DefaultJobWithUnits(DefaultJob, JobWithUnits):
    totals = JobWithUnits.totals


class TPBatch(BatchAdapter, TP):
    threads = 1

    def solve(self, T, P):
        return self.pkg.si.flash_many(self.z, T=T, P=P, threads=self.threads, errors="mask")

    def read_at(self, results, i, T, P):
        count = results.n_phases[i]
        return results.errors.get((i,)) or Answer(T, P, results.fractions[i, :count], results.x[i, :count])


class JobBatch(TPBatch):
    def solve(self, T, P):
        results = super().solve(T, P)
        return results, results.H, results.S, results.V

    def read_at(self, results, i, T, P):
        answer = super().read_at(results[0], i, T, P)
        return answer if isinstance(answer, str) else answer._replace(V=results[3][i])


class TPBatchOnTwoThreads(TPBatch):
    threads = 2


class PH(TP):
    def solve(self, P, H):
        return self.pkg.si.flash(self.z, P=P, H=H)


class PHBatch(TPBatch):
    def solve(self, P, H):
        return self.pkg.si.flash_many(self.z, P=P, H=H, threads=1)


class Bubble(TP):
    def solve(self, T):
        return self.pkg.si.flash(self.z, T=T, vapor_fraction=0.0)
