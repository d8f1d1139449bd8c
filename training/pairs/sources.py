"""Where points come from, and how much each source counts."""

from enum import Enum
from typing import NamedTuple

from training.pairs import residuals


class _Description(NamedTuple):
    letter: str  # in the table of fitted pairs; a source that has none makes no pair a fitted one
    kind: int
    sigma: float  # what a good fit may miss by
    weight: float  # in training, for each pair that has such points
    fit_weight: float = 1.0  # in the fit of one pair
    is_measured: bool = True


class Source(_Description, Enum):
    BUBBLE = "P", residuals.BUBBLE, 0.01, 1.0, 2.0
    VAPOR = "Y", residuals.VAPOR, 0.05, 0.5
    NEAR_AZEOTROPE = "", residuals.NEAR_AZEOTROPE, 0.01, 0.3, 2.0
    ENTHALPY = "H", residuals.ENTHALPY, 30.0, 0.8, 0.7
    HEAT_CAPACITY = "C", residuals.HEAT_CAPACITY, 1.5, 0.3, 0.2
    COOLANT = "e", residuals.HEAT_CAPACITY, 0.8, 0.3, 1.5, False
    GAMMA = "G", residuals.DILUTE, 0.07, 0.7
    SOLVATION = "K", residuals.DILUTE, 0.12, 0.4
    SOLUBILITY = "L", residuals.SOLUBILITY, 0.07, 0.8, 2.0
    CLOUD_POINT = "T", residuals.SOLUBILITY, 0.12, 0.5, 1.0
    FREEZING = "f", residuals.MAJOR, 0.003, 1.0, 24.0, False
    SOLID = "S", residuals.DILUTE, 0.04, 0.0, 4.0
    HANDBOOK_SOLUBILITY = "h", residuals.SOLUBILITY, 0.07, 0.8, 5.0, False
    LABELLED_SOLUBILITY = "j", residuals.SOLUBILITY, 0.15, 0.4, 2.0, False
    ONE_LIQUID = "", residuals.ONE_LIQUID, 0.02, 0.3
    MIXES = "", residuals.MIXES, 0.04, 0.15, 4.0
    LISTED_AS_MIXING = "", residuals.MIXES, 0.04, 0.05, 2.0, False
    LISTED_AS_SPLITTING = "", residuals.SPLITS, 0.04, 0.3, 2.0, False
    VOLATILITY = "", residuals.VOLATILITY, 0.04, 0.1, 2.0
    COOLPROP = "c", residuals.BUBBLE, 0.012, 0.5, 1.0, False
    COOLPROP_VAPOR = "c", residuals.VAPOR, 0.06, 0.2, 0.5, False
    IAPWS = "i", residuals.DILUTE, 0.03, 1.0, 2.0, False
    CHEMSEP = "k", residuals.DILUTE, 0.08, 0.5, 1.0, False
    SANDER = "s", residuals.DILUTE, 0.2, 0.3, 0.7, False
    WATER_IN_GAS = "w", residuals.VAPOR, 0.04, 1.0, 1.0, False
    WATER_IN_OIL = "o", residuals.DILUTE, 0.15, 0.3, 1.0, False
    GAS_IN_GLYCOL = "n", residuals.BUBBLE, 0.02, 1.0, 2.0, False
    GLYCOL_IN_GAS = "n", residuals.VAPOR, 0.08, 0.5, 1.0, False
    GLYCOL_IN_OIL = "n", residuals.SOLUBILITY, 0.1, 0.5, 1.0, False
    WATER_IN_GLYCOL = "n", residuals.DILUTE, 0.02, 1.0, 8.0, False  # to outweigh hot bubble points that disagree
    ONE_GAP = "", residuals.ONE_GAP, 0.03, 0.0, 10.0, False
    NO_GAP = "", residuals.MIXES, 0.04, 0.0, 3.0, False
    UNIFAC = "", residuals.DILUTE, 0.15, 0.12, 0.0, False
    PREDICTED_HEAT = "", residuals.ENTHALPY, 300.0, 0.0, 2.0, False


SOURCES = list(Source)
