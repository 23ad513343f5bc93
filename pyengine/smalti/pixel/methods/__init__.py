"""The methods that a user can choose. Recovery is a method too, but a found grid selects it."""

from smalti.pixel.methods.abstraction import ABSTRACTION
from smalti.pixel.methods.baselines import CUBIC, NEAREST
from smalti.pixel.methods.features.method import FEATURES

METHODS = {method.name: method for method in (ABSTRACTION, FEATURES, NEAREST, CUBIC)}
