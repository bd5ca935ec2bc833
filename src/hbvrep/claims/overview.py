"""From a paper's verdicts to what becomes of its conclusions, what its causes explain, and its best reading."""

from collections.abc import Iterable, Mapping
from typing import Any

from hbvrep.claims.part import digits_to_tell_apart, shown
from hbvrep.claims.records import Record, tally

Data = dict[str, Any]
Records = Mapping[str, Record]


def overview(paper: str, stated: Data, records: Records, effects: Mapping[str, list[Data]]) -> Data:
    readings = _ranked(stated["readings"], records)
    causes = [_cause(name, one, records, effects.get(name, [])) for name, one in stated["causes"].items()]
    explained = {name for cause in causes for name in cause["claims"]}
    claimed = sum(bool(item["claims"]) for item in stated["coverage"])
    return {
        "paper": paper,
        "figure": stated["figure"],
        "tally": tally(records.values()),
        "conclusions": [
            _conclusion(name, one, records, readings, causes) for name, one in stated["conclusions"].items()
        ],
        "causes": [cause for cause in causes if cause["claims"]],
        "unexplained": [n for n, r in records.items() if r["verdict"] == "refuted" and n not in explained],
        "readings": readings,
        "coverage": {
            "claimed": claimed,
            "unclaimed": len(stated["coverage"]) - claimed,
            "items": stated["coverage"],
        },
    }


def _under(record: Record, reading: str | None) -> Record:
    return record["readings"].get(reading, record)


def _standing(outcome: Record) -> int | None:
    """From refuted, through failing and holding as assumed, to confirmed."""
    if outcome["verdict"] == "depends":
        return {False: 1, True: 2}.get(outcome["holds_as_assumed"])
    return {"refuted": 0, "confirmed": 3}.get(outcome["verdict"])


def _moves(records: Records, reading: str) -> dict[str, int]:
    """The steps by which a reading raises each claim. One that is open on either side counts neither way."""
    pairs = {name: (_standing(one), _standing(_under(one, reading))) for name, one in records.items()}
    return {name: b - a for name, (a, b) in pairs.items() if a is not None and b is not None and a != b}


def _ranked(reasons: Mapping[str, str], records: Records) -> list[Data]:
    """By the claims explained less those broken, and then by how far they move. Equals share a rank."""
    moves = {name: _moves(records, name) for name in reasons}
    scores = {
        n: (sum(1 if m > 0 else -1 for m in own.values()), sum(own.values())) for n, own in moves.items()
    }
    return [
        {
            "id": name,
            "rank": 1 + sum(score > scores[name] for score in scores.values()),
            "reason": reasons[name],
            "explains": [claim for claim, move in moves[name].items() if move > 0],
            "breaks": [claim for claim, move in moves[name].items() if move < 0],
        }
        for name in sorted(reasons, key=scores.__getitem__, reverse=True)
    ]


def _status(outcomes: Iterable[Record]) -> str:
    verdicts = {outcome["verdict"] for outcome in outcomes}
    return "falls" if "refuted" in verdicts else "stands" if verdicts == {"confirmed"} else "open"


def _conclusion(name: str, stated: Data, records: Records, readings: list[Data], causes: list[Data]) -> Data:
    claims = {claim: records[claim] for claim in stated["rests_on"]}
    status = _status(claims.values())
    under = {one["id"]: _status(_under(claim, one["id"]) for claim in claims.values()) for one in readings}
    repairs = [reading for reading, one in under.items() if one == "stands" and status != "stands"]
    # The repair of a claim's own cause is named before one that mends it by the way.
    aimed = {cause["repair"] for cause in causes if claims.keys() & cause["claims"]}
    repairs.sort(key=lambda reading: reading not in aimed)
    refuted = [claim for claim, one in claims.items() if one["verdict"] == "refuted"]
    doubts = [reading for reading, one in under.items() if one == "open" and refuted]
    if status == "stands":
        fallen = [reading for reading, one in under.items() if one == "falls"]
        but = f", and falls under the reading {_words(fallen, 'or')}" if fallen else ""
        summary = f"It stands as printed{but}."
    elif repairs:
        broken = len(next(one["breaks"] for one in readings if one["id"] == repairs[0]))
        cost = f", which breaks {broken} other claim{'s' * (broken > 1)}" if broken else ""
        status, summary = "repaired", f"It stands under the reading {repairs[0]}{cost}."
    elif doubts:
        status, summary = (
            "open",
            f"It fails as printed, and is open under the reading {_words(doubts, 'or')}.",
        )
    elif refuted:
        summary = f"It falls with {_words(refuted, 'and')}.{' No reading saves it.' if readings else ''}"
    else:
        verbs = {"depends": "depends on assumptions", "open": "is open", "untestable": "cannot be tested"}
        unsettled = [
            f"{claim} {verbs[one['verdict']]}" for claim, one in claims.items() if one["verdict"] in verbs
        ]
        summary = f"It is open, since {_words(unsettled, 'and')}."
    return {
        "id": name,
        "where": stated["where"],
        "statement": stated["statement"],
        "status": status,
        "summary": summary,
        "repairs": repairs,
        "claims": [{"id": claim, "verdict": one["verdict"]} for claim, one in claims.items()],
        "readings": under,
    }


def _cause(name: str, stated: Data, records: Records, effects: list[Data]) -> Data:
    repair = stated["repair"]
    failing = [claim for claim in stated["claims"] if _standing(records[claim]) in (0, 1)]
    mended = [claim for claim in failing if _standing(_under(records[claim], repair)) in (2, 3)]
    broken = [claim for claim, move in _moves(records, repair).items() if move < 0] if repair else []
    summary = (
        f"It lies behind {len(failing)} {'claim that fails' if len(failing) == 1 else 'claims that fail'}."
    )
    if repair:
        share = f"{len(mended)} of {len(failing)}"
        share = share if mended != failing else "it" if len(failing) == 1 else "them all"
        loosely = sum(_standing(_under(records[claim], repair)) == 2 for claim in mended)
        share += f" ({loosely} only on our assumptions)" if loosely else ""
        summary += f" The repair mends {share}{f', and breaks {len(broken)}' if broken else ''}."
    return {
        "id": name,
        **{key: stated[key] for key in ("title", "explanation", "repair")},
        "claims": failing,
        "mended": mended,
        "remaining": [claim for claim in failing if claim not in mended],
        "broken": broken,
        "effects": effects,
        "summary": " ".join([summary, *map(_effect, effects)]),
    }


def _effect(effect: Data) -> str:
    before, after = effect["printed"], effect["repaired"]
    if abs(after - before) <= effect["error"]:
        return f"It leaves {effect['label']} at {shown(before)}."
    digits = digits_to_tell_apart(before, after)
    change = (
        "" if effect["change"] is None else f" ({'+' * (after > before)}{shown(100 * effect['change'], 2)}%)"
    )
    return f"It moves {effect['label']} from {shown(before, digits)} to {shown(after, digits)}{change}."


def _words(items: list[str], last: str) -> str:
    return f" {last} ".join(filter(None, [", ".join(items[:-1]), items[-1]]))
