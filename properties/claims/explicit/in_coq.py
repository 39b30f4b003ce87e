"""What is proved in Coq: the statements of `properties/proofs/Statement.v`, and each link."""

from armswitch import Edition
from properties.claims.explicit.constants import link
from properties.methods.coq import Coq, Theorem
from properties.paper import data
from properties.proofs.agreement import TIGHT

PLACE = "Explicit proof, in Coq"
SCOPE = "For every K and N, and every oblivious adversary whose rewards have finite support"
WHERE = "W = √(K(S+1)N), L = ⌈log₂N⌉ and C = C_N"
NOT_EMPTY = Theorem("Sanity.every_finite_law"), Theorem("Sanity.every_table_of_means")


def stated(name: str, file: str = "Theorems") -> Theorem:
    """The theorem whose type is the definition `name` of the statement file."""
    return Theorem(f"{file}.{name}_holds", statement=name)


Coq(
    "theorem-3.1-coq",
    PLACE,
    f"{SCOPE}: E[R_N] ≤ (25L + 298 + 200 ln K)·C·W + 2 and E[R_N] ≤ 25·W·ln²(KN), with {WHERE}.",
    theorems=[stated("preprint_theorem"), *NOT_EMPTY],
    numbered=True,
    only=Edition.PREPRINT,
)

Coq(
    "theorem-3.1-coq",
    PLACE,
    f"{SCOPE}: E[R_N] ≤ (50L + 226 + 100 ln K)·C·W + 1 and "
    f"E[R_N] ≤ 140·W·(ln(KN ln N))^{{1.5}}, with {WHERE}.",
    theorems=[stated("journal_theorem"), *NOT_EMPTY],
    numbered=True,
    only=Edition.JOURNAL,
)

Coq(
    "lemma-4.1-coq",
    PLACE,
    f"{SCOPE}: ℰ₁, and ℰ₂ on the intervals throughout which the arm is active, hold together with "
    "probability at least 1 − 2δ.",
    theorems=[stated("good_events_are_likely")],
    numbered=True,
)

Coq(
    "lemma-4.3-coq",
    PLACE,
    f"{SCOPE}: under those two events there are at most S + 1 episodes.",
    theorems=[stated("few_episodes")],
    numbered=True,
)

Coq(
    "optimal-arm-survives-coq",
    PLACE,
    f"{SCOPE}: under those two events no arm that has been optimal since Active(a) is eliminated.",
    theorems=[stated("optimal_arm_survives")],
    numbered=True,
)

Coq(
    "corollary-2-coq",
    PLACE,
    f"{SCOPE}: if the means vary by at most V > 0 in all, then "
    "E[R_N] ≤ (50L + 226 + 100 ln K)·C·(√(KN) + √2·D) + 2D + 1, with D = (KV)^{1/3}·N^{2/3}, "
    "L = ⌈log₂N⌉ and C = C_N. For every V ≥ 0, E[R_N] ≤ 280·(√(KN) + D)·(ln(KN ln N))^{1.5}. "
    "The test on Ã may have 13 radii, as in the corollary, or 12.",
    theorems=[
        stated("corollary_2", "Corollary2"),
        stated("corollary_2_as_printed", "Corollary2"),
        *NOT_EMPTY,
    ],
    numbered=True,
    only=Edition.JOURNAL,
)

Coq(
    "tight-coq",
    PLACE,
    f"{SCOPE}: TightArmSwitch, this project's variant, has "
    "E[R_N] ≤ (2.2L + 38 + 17.6 ln K)·√(2β + ln K)·W + 2√N, with W = √(K(S+1)N), L = ⌈log₂N⌉ "
    "and β = ln(2(K − 1)·L·N^{1.5}).",
    theorems=[stated("tight_theorem", "TightBound"), *NOT_EMPTY],
    algorithm=TIGHT,
)

for _id, _fields in data("explicit/links.toml").items():
    Coq(
        _id,
        link(_fields["link"]),
        _fields["statement"],
        theorems=[Theorem(name) for name in _fields["lemmas"]],
        uses=_fields.get("uses", ()),
        only=_fields.get("only"),
    )
