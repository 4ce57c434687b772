"""Time the geodesic's two problems against pyproj's Geod.

    python benchmarks/geodesics.py [--cpu]

docs/performance.md gives the method.
"""

import argparse
import time
import timeit
from functools import partial

import numpy as np
import pyproj
from _tables import machine, table

import course_lib as geo
from course_lib._blocks import threads
from course_lib.lines import geodesic, geodesic_destination

PEER = pyproj.Geod(ellps="WGS84")
# Pairs; rounds; calls in a round.
SIZES = ((1, 5, 100), (10**3, 5, 10), (10**6, 5, 1))


def cases(count):
    """{name: (our function, the peer's, four arguments)}."""
    rng = np.random.default_rng(0)
    lat, end_lat = np.degrees(np.arcsin(rng.uniform(-1, 1, (2, count))))
    lon, end_lon = rng.uniform(-180, 180, (2, count))
    near = rng.uniform(-1, 1, (4, count))
    antipodes = np.clip(near[0] - lat, -90, 90), lon + 180 + near[1]
    inverse = geodesic, lambda lat, lon, end_lat, end_lon: PEER.inv(lon, lat, end_lon, end_lat)
    direct = geodesic_destination, lambda lat, lon, azimuth, distance: PEER.fwd(lon, lat, azimuth, distance)
    return {
        "Inverse, anywhere": (*inverse, (lat, lon, end_lat, end_lon)),
        "Inverse, within one country": (*inverse, near + np.array([[45], [15], [45], [15]])),
        "Inverse, within 1° of the antipode": (*inverse, (lat, lon, *antipodes)),
        "Direct, anywhere": (*direct, (lat, lon, end_lon, rng.uniform(0, 2e7, count))),
    }


def on_threads(count, function, *arguments):
    geo.set_threads(count)
    return function(*arguments)


def race(name, most_threads, clock):
    """For each size, the seconds a call: ours on one thread, ours on all, and the peer's. They take turns."""
    for count, rounds, calls in SIZES:
        ours, peer, arguments = cases(count)[name]
        arguments = [float(array[0]) for array in arguments] if count == 1 else arguments
        jobs = partial(on_threads, 1, ours), partial(on_threads, most_threads, ours), peer
        timers = [timeit.Timer(partial(job, *arguments), timer=clock) for job in jobs]
        yield np.min([[timer.timeit(calls) / calls for timer in timers] for _ in range(rounds)], axis=0)


def rows(most_threads, clock):
    for name in cases(1):
        *few, million = race(name, most_threads, clock)
        times = (f"{ours * 1e3:.3g} / {peer * 1e3:.3g}" for ours, _, peer in (*few, million))
        yield name, *times, *(f"{million[2] / ours:.1f}×" for ours in million[:2])


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description="Time the geodesic against pyproj.")
    parser.add_argument("--cpu", action="store_true", help="CPU time, for a busy machine: threads then gain nothing")
    clock = time.process_time if parser.parse_args().cpu else time.perf_counter
    machine(np, pyproj)
    speeds = "Speed at 10⁶ on 1 thread, pyproj = 1", f"On {threads()} threads"
    table(("Ours / pyproj, ms", "1 pair", "10³", "10⁶", *speeds), rows(threads(), clock))
