"""Print Generated.v."""

import sys

from treecvrp_proofs.kernel.translator import Refusal, translate

try:
    sys.stdout.write(translate().gallina)
except Refusal as refusal:
    sys.exit(f"cannot translate {refusal}")
