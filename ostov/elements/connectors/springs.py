"""The matrices of connectors: six springs at the middle of two rigid arms, one from each node.

A shear force thus has its moment at both nodes, and no rigid motion strains a spring. Everything here is in local
axes, with the six DOFs of the start and then those of the end.
"""

import numpy as np

from ostov.quantities import Floats

# Each gives three components from the twelve DOFs.
START_SHIFT, START_TURN, END_SHIFT, END_TURN = np.eye(12).reshape(4, 3, 12)
SLIP, KINK, MEAN_TURN = END_SHIFT - START_SHIFT, END_TURN - START_TURN, (START_TURN + END_TURN) / 2


def strain_operator(chords: Floats) -> Floats:
    """(connectors, 6, 12): how far each spring is stretched or wound by the motions of the nodes."""
    stretch = SLIP + _cross_matrices(chords) @ MEAN_TURN
    return np.concatenate([stretch, np.broadcast_to(KINK, stretch.shape)], axis=1)


def geometric_stiffness(lengths: Floats, stiffness: Floats, forces: Floats) -> Floats:
    """(connectors, 12, 12): the work of the springs' (connectors, 6) forces on their second-order strains.

    The axial force turns with the line between the nodes, as in a leaning post. The other forces turn with the mean
    rotation of the nodes, and so does the axial one where there is no such line (a length of 0).
    """
    apart, axial, along = lengths > 0, forces[:, 0], np.eye(3)[0]
    # A force passes no moment to a rotation that the connector does not hold, as at a pin.
    on_arms = apart[:, None] & (stiffness[:, [0, 2, 1]] > 0) & (along == 0)
    turn = (on_arms | (stiffness[:, 3:] > 0))[:, :, None] * MEAN_TURN
    turning = _cross_matrices(forces[:, :3] * (1 - apart[:, None] * along))
    bend = on_arms[:, :, None] * KINK
    leaning = np.divide(axial, lengths, out=np.zeros(len(lengths)), where=apart)
    work = (
        leaning[:, None, None] / 2 * SLIP[1:].T @ SLIP[1:]
        + (axial * lengths)[:, None, None] / 8 * bend.mT @ bend
        + turn.mT @ turning @ (SLIP + _cross_matrices(lengths[:, None] * along) @ turn / 2)
        + START_TURN.T @ _cross_matrices(forces[:, 3:]) @ END_TURN / 2
    )
    return work + work.mT


def _cross_matrices(vectors: Floats) -> Floats:
    """Each, times another vector, gives the cross product with it."""
    return np.cross(np.eye(3), vectors[:, None])
