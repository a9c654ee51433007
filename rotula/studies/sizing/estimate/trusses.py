"""What ties a column to its truss girders: it must hold what their segments deliver."""

import numpy as np

from rotula.connections.joints import truss_checks
from rotula.studies.sizing.estimate.conditions import Conditions, Limits, Term
from rotula.studies.sizing.trial import Trial

# Each rule's ratio is taken to go with the girders' strength, and against this size of the column.
RESISTED_BY = {truss_checks.COLUMN: "zx", truss_checks.BOTH_WAYS: "zx", truss_checks.SHEAR: "area"}


def add_truss_columns(trial: Trial, conditions: Conditions) -> None:
    """At the worst column of each way in which groups meet."""
    frame, group_of, worst = (
        trial.design.frame,
        trial.group_of.tolist(),
        dict[tuple[int, str, tuple[int, ...]], float](),
    )
    for batch in trial.design.checks.batches if trial.design.trusses else ():
        if batch.rule in RESISTED_BY and batch.status == "pass":
            column = batch.places[0].member
            at_top = trial.girders_at.get(frame.members[column].end, ())
            both_ways = batch.rule is truss_checks.BOTH_WAYS
            girders = {group_of[girder] for girder, _, _ in at_top if both_ways or girder in trial.design.trusses}
            key = (group_of[column], RESISTED_BY[batch.rule], tuple(sorted(girders)))
            worst[key] = max(worst.get(key, 1e-3), float(batch.ratios[0]))
    places = []
    for (columns, size, groups), ratio in worst.items():
        sizes = conditions.offers[columns].sizes(size)
        terms: list[Term] = [(columns, np.log(sizes[0] / sizes))]
        terms += [(group, np.log(conditions.offers[group].hinge) / len(groups)) for group in groups]
        places.append(conditions.sum(terms, np.log(ratio)))
    if places:
        conditions.limits.append(Limits(lambda sums: sums[places]))
