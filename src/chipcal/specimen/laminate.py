"""The constants in which a laminate differs from an isotropic material."""

from dataclasses import dataclass, fields

from chipcal.specimen.errors import refuse, require_within

MODULUS_SLIP = 'This looks like a unit slip: write it like "17 GPa".'
EXPANSION_SLIP = 'This looks like a unit slip: write it like "16 ppm/K".'
# So near the limit a material is all but incompressible, and its stiffness is mostly rounding.
_MARGIN = 1e-3


@dataclass(frozen=True)
class Laminate:
    """Constants that were stated; None follows from isotropy. "Through" is normal to the board.

    `shear_modulus` is in the board's plane. `poisson_through` is the contraction through the
    thickness under tension in the plane.
    """

    shear_modulus: float | None = None
    modulus_through: float | None = None
    shear_modulus_through: float | None = None
    poisson_through: float | None = None
    cte_through: float | None = None

    def require_possible(self, key: str, modulus: float, poisson: float) -> None:
        """Refuse constants that, with these in the plane, are not positive definite."""
        limits = {
            "shear_modulus": (100, 6e5, "MPa", MODULUS_SLIP),
            "modulus_through": (100, 1.2e6, "MPa", MODULUS_SLIP),
            "shear_modulus_through": (100, 6e5, "MPa", MODULUS_SLIP),
            "poisson_through": (0, 10, "", ""),
            "cte_through": (-1e-4, 1e-3, "per K", EXPANSION_SLIP),
        }
        for name, limit in limits.items():
            if (value := getattr(self, name)) is not None:
                require_within(f"{key}.{name}", value, *limit)
        through = self.modulus_through or modulus
        contraction = poisson if self.poisson_through is None else self.poisson_through
        most = ((1 - poisson - _MARGIN) * modulus / (2 * through)) ** 0.5
        if contraction > most:
            raise refuse(
                f"{key}.poisson_through",
                f"{contraction:g} is not possible with a modulus of {modulus:g}, a modulus_through "
                f"of {through:g} and a poisson of {poisson:g}: the stiffness is not positive "
                f"definite. Keep it under {most:.3g}, or check those three.",
            )


LAMINATE_KEYS = tuple(field.name for field in fields(Laminate))
