"""The simulation's rows of speed.py: the cost of a replication, against the floor and against other tools."""

import sys
from collections.abc import Iterator

import numpy as np
from peers import Tests, installed_peers
from tables import END
from timing import Line, Work, turns

from lifesim_xl import run_study
from lifesim_xl.stats.distributions.families import DISTRIBUTIONS
from lifesim_xl.stats.fitting.mle import fit_location_scale
from lifesim_xl.stats.fitting.samples import Samples

UNITS, INTERVAL = 20, 10.0
# Curves and confidence limits stop growing before the first of these, so the further ones cost only their own work.
FIRST, FURTHER = 100_000, 2_000_000
PEER_FITS = 300
WEIBULL = {"shape": 2, "scale": 100}
LOGNORMAL = {"distribution": "lognormal", "mu": 4.5, "sigma": 0.5}
INSPECTED = {**WEIBULL, "data_type": "interval", "inspection_interval": INTERVAL}


def floor() -> None:
    random, block = np.random.default_rng(1), np.empty(50_000)
    for _ in range(UNITS * FURTHER // len(block)):
        np.log(random.standard_exponential(out=block), out=block)


def simulation(replications: int = FURTHER, design: dict = WEIBULL, **more: object) -> Work:
    test = {"sample_size": UNITS, "censoring": "time", "censor_time": END, "method": "mle", "seed": 1}
    return lambda: run_study("simulation", {**test, **design, "replications": replications, **more})


def further_replications(design: dict) -> tuple[float, float]:
    """Their median cost: in floors, and in seconds each."""
    least, fewer, more = turns(floor, simulation(FIRST, design), simulation(FIRST + FURTHER, design))
    return float(np.median((more - fewer) / least)), float(np.median(more - fewer)) / FURTHER


def replications() -> Iterator[Line]:
    for name, design, most in (
        ("Weibull, plotting", {**WEIBULL, "method": "probability"}, 1.7),
        ("Weibull, MLE", WEIBULL, 2.7),
        ("Lognormal (mu 4.5, sigma 0.5), MLE", LOGNORMAL, 3.5),
        ("Weibull, MLE, inspected every 10", INSPECTED, 7),
    ):
        yield Line(f"{name} / floor", further_replications(design)[0], most)


def peers() -> Iterator[Line]:
    """Every peer for the Weibull, and the fastest for the others."""
    for name, lead in leads(WEIBULL).items():
        yield Line(f"Weibull fits a second / those of {name}", lead, least=700)
    for kind, design in (("lognormal", LOGNORMAL), ("inspected Weibull", INSPECTED)):
        found = leads(design)
        name = min(found, key=found.__getitem__)
        yield Line(f"{kind} fits a second / those of {name}, the fastest of {len(found)} peers", found[name])


def leads(design: dict) -> dict[str, float]:
    """How many replications we make in the time that each peer takes over one fit."""
    tests, our_seconds = peer_tests(design), further_replications(design)[1]
    failed = np.isfinite(tests.after.T).astype(float)
    with np.errstate(divide="ignore"):
        start = np.log(tests.before.T) if tests.is_inspected else None
    samples = Samples(np.log(tests.after.T.clip(max=END)), failed, 1 - failed, start)
    ours, found = fit_location_scale(samples, DISTRIBUTIONS[tests.distribution]).sigma, {}
    for name, peer in installed_peers(tests).items():
        seconds, sigmas = peer(tests)
        if not np.median(np.abs(sigmas / ours - 1)) < 1e-3:
            sys.exit(f"{name} does not give our fits, so its time means nothing.")
        found[name] = seconds / PEER_FITS / our_seconds
    return found


def peer_tests(design: dict) -> Tests:
    distribution = design.get("distribution", "weibull")
    life = DISTRIBUTIONS[distribution].life(design)
    before = after = np.sort(life.quantile(np.random.default_rng(1).random((PEER_FITS, UNITS))))
    if is_inspected := "inspection_interval" in design:
        after = np.ceil(after / INTERVAL) * INTERVAL
        before = after - INTERVAL
    return Tests(distribution, before.clip(max=END), np.where(after <= END, after, np.inf), is_inspected)
