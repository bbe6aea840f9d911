"""Why the methods' lives are far apart, in a sentence."""

from collections.abc import Collection, Sequence

from axlelife.stages.life.result import FULL_SCALE, SIMILARITY, STRAIN_LIFE, MethodLife

_FAR_APART = 3.0  # times: less is within the scatter of any one of them
_OTHER_LIMIT = 1.05
_DATA = {
    STRAIN_LIFE: "small specimens",
    SIMILARITY: "specimens scaled down for size",
    FULL_SCALE: "whole axles",
}


def explanation(lives: Sequence[MethodLife], estimated: Collection[str]) -> str:
    """Of the shortest against the longest. `estimated` are the methods with estimated constants."""
    short, long = min(lives, key=lambda each: each.km), max(lives, key=lambda each: each.km)
    if not long.km > _FAR_APART * short.km:
        return ""
    reasons = []
    if short.duty != long.duty:
        reasons.append("they are under different duties")
    if short.place != long.place:
        reasons.append("they are at different places")
    limits = short.fatigue_limit or 0.0, long.fatigue_limit or 0.0
    if limits[1] > _OTHER_LIMIT * limits[0] > 0:
        reasons.append(
            f"its limit of {limits[0]:.0f} MPa comes from {_DATA[short.method]}, and the other's "
            f"{limits[1]:.0f} MPa from {_DATA[long.method]}"
        )
    if short.method == SIMILARITY:
        reasons.append("it counts small cycles even if none is above the limit")
    if guessed := [each.method for each in (short, long) if each.method in estimated]:
        reasons.append(f"constants are estimated for {' and '.join(guessed)}")
    reasons = reasons or ["their curves differ in slope, and in how they count small cycles"]
    return f"{short.method.capitalize()} is far below {long.method}: {'; '.join(reasons)}."
