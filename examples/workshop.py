"""Plans 600 operations on 20 machines, and plans again when one of them breaks down."""

import random

import neotame

rng = random.Random(1)
jobs = [[(machine, rng.randint(1, 99)) for machine in rng.sample(range(20), 20)] for _ in range(30)]
horizon = 200 + sum(length for job in jobs for _, length in job)

model = neotame.Model()
end = model.int(0, horizon, "end")
work: list[list[tuple[neotame.Term, int]]] = [[] for _ in range(20)]
for number, job in enumerate(jobs):
    starts = [model.int(0, horizon, f"job {number} on machine {machine}") for machine, _ in job]
    for (machine, length), start, following in zip(job, starts, [*starts[1:], end]):
        model.add(start + length <= following, name=f"order of job {number}")
        work[machine].append((start, length))
for machine, tasks in enumerate(work):
    model.add(neotame.no_overlap(*zip(*tasks)), name=f"machine {machine}")
model.minimize(end)


def show(found: neotame.Result) -> None:
    print(f"{found.seconds:5.1f} s: {found.objective}, and none is below {found.bound}")


plan = model.solve(timeout=5, on_solution=show)
print("plan:", plan[end])

# At time 500, machine 3 is down for 200. What has begun stays, and the rest begins no earlier than now.
operations = [start for tasks in work for start, _ in tasks]
begun = {start: plan[start] for start in operations if plan[start] < 500}
model.add((start >= 500 for start in operations if start not in begun), name="not in the past")
model.add((start >= 700 for start, _ in work[3] if start not in begun), name="repair")
new_plan = model.solve(timeout=5, start=plan, fix=begun, on_solution=show)
print("new plan:", new_plan[end])
