"""CP-SAT's starting point: balanced routes and cycles, then first fit. It uses nothing of ttgap."""

import math
from bisect import bisect_left, bisect_right
from collections import Counter, defaultdict

from network import cheapest


def cheap_tree(network, message, price, taken):
    """Joins the nearest destination to the tree, again and again. Parents come first. It
    avoids the links that other copies have taken, and their switches."""
    avoided = {b for _, b in taken if b in network.switch_lag}
    steps = defaultdict(list)
    for a, b in network.choices(message):
        if b not in avoided and (a, b) not in taken:
            steps[a].append((b, price((a, b))))
    route, inside, waiting = [], {message.source: 0}, list(message.destinations)
    while waiting:
        distance, previous = cheapest(inside, steps.__getitem__)
        node = min(waiting, key=lambda to: distance.get(to, math.inf))
        if node not in distance:
            return None
        waiting.remove(node)
        path = []
        while node not in inside:
            inside[node] = 0
            path.append((previous[node], node))
            node = previous[node]
        route += reversed(path)
    return route


def balanced_routes(network):
    """Maps messages to routes; None where a destination is out of reach."""
    routes, load = {}, Counter()
    for _ in range(3):
        for message in sorted(network.messages, key=lambda m: -m.size / m.period):

            def share(link, message=message):
                return network.duration(message, link) / message.period

            load.subtract({link: share(link) for link in routes.get(message, ())})
            top = max([1, *load.values()])

            def price(link, top=top):
                return share(link) * (0.02 + ((load[link] + share(link)) / top) ** 8)

            others = (copy for copy in message.copies if copy is not message)
            taken = {link for copy in others for link in routes.get(copy, ())}
            routes[message] = cheap_tree(network, message, price, taken)
            if routes[message] is None:
                return None
            load.update({link: share(link) for link in routes[message]})
    return routes


class Lane:
    """The busy stretches of one link in one cycle."""

    def __init__(self):
        self.starts, self.ends, self.load = [], [], 0

    def first_fit(self, offset, duration):
        i = bisect_right(self.ends, offset)
        while i < len(self.starts) and self.starts[i] < offset + duration:
            offset = self.ends[i]
            i += 1
        return offset

    def occupy(self, offset, duration):
        i = bisect_left(self.starts, offset)
        self.starts.insert(i, offset)
        self.ends.insert(i, offset + duration)
        self.load += duration


class Timetable:
    def __init__(self, network, routes):
        self.network, self.routes = network, routes
        self.span = defaultdict(lambda: 1)
        for message, route in routes.items():
            for link in route:
                self.span[link] = math.lcm(self.span[link], message.period)
        self.lane = defaultdict(Lane)

    def lanes(self, message, link, cycle):
        return [self.lane[link, c] for c in range(cycle, self.span[link], message.period)]

    def first_fit(self, message, link, cycle, offset):
        lanes, duration = (
            self.lanes(message, link, cycle),
            self.network.duration(message, link),
        )
        while True:
            tried = offset = offset + -offset % self.network.tick
            for lane in lanes:
                offset = lane.first_fit(offset, duration)
            if offset == tried:
                return offset

    def offsets(self, message, cycle, earliest):
        """As early as they can be, starting later for as long as the latency is too high.
        `earliest` has the time before which it must not reach a destination."""
        network = self.network
        start = max(network.sync_window, message.release - cycle * network.cycle)
        due = min(network.cycle, message.deadline - cycle * network.cycle)
        while True:
            ready, sent, offsets, excess = {message.source: start}, {}, {}, 0
            for link in self.routes[message]:
                held = earliest.get(link[1], 0) - network.flight(message, link)
                offset = self.first_fit(message, link, cycle, max(ready[link[0]], held))
                offsets[link] = offset
                ready[link[1]] = offset + network.lag(message, link)
                sent[link[1]] = sent.get(link[0], offset)
            for node in message.destinations:
                if ready[node] > due:
                    return None
                if message.latency is not None:
                    excess = max(excess, ready[node] - sent[node] - message.latency)
            if excess == 0:
                return offsets
            start = min(sent.values()) + excess

    def offsets_of_copies(self, message, cycle):
        """Holds the early copies back until all arrive within the skew limit."""
        earliest = {}
        while True:
            found = {copy: self.offsets(copy, cycle, earliest) for copy in message.copies}
            if not all(found.values()) or message.skew is None:
                return found if all(found.values()) else None
            arrivals = defaultdict(list)
            for copy, offsets in found.items():
                for link, offset in offsets.items():
                    arrivals[link[1]].append(offset + self.network.flight(copy, link))
            earliest = {to: max(arrivals[to]) - message.skew for to in message.destinations}
            if all(min(arrivals[to]) >= time for to, time in earliest.items()):
                return found

    def place(self, message):
        """The placements of all its copies, or None."""

        def strain(cycle):
            hops = ((copy, link) for copy in message.copies for link in self.routes[copy])
            return sum(lane.load**4 for hop in hops for lane in self.lanes(*hop, cycle))

        for cycle in sorted(self.network.cycles(message), key=strain):
            if found := self.offsets_of_copies(message, cycle):
                for copy, offsets in found.items():
                    for link, offset in offsets.items():
                        for lane in self.lanes(copy, link, cycle):
                            lane.occupy(offset, self.network.duration(copy, link))
                return {copy: (cycle, offsets) for copy, offsets in found.items()}
        return None


def first_schedule(network, routes):
    """The best of a few orders, as placements; None if none of them fits."""
    orders = [
        lambda m: (m.period, len(network.cycles(m)), -m.size),
        lambda m: (m.period, -len(routes[m]), m.size),
        lambda m: (m.deadline - m.release, m.latency or math.inf, -m.size),
    ]
    found = []
    for order in orders:
        timetable = Timetable(network, routes)
        placed = [timetable.place(m) for m in sorted(network.messages, key=order) if m.copy == 0]
        if all(placed):
            found.append({copy: where for each in placed for copy, where in each.items()})
    return min(found, key=network.makespan, default=None)
