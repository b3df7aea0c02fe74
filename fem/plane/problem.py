"""A boundary-value problem on a mesh: everything that does not depend on the degree."""

from functools import cached_property

import numpy as np

from fem.basis.geometry import Geometry
from fem.linalg.ordering import elimination_steps
from fem.physics.catalogue import KINEMATICS
from fem.plane.boundary import find_constraints, prescribed_displacements
from meshing.plane.mesh import Mesh
from specimens.base.arrays import Array
from specimens.materials.isotropic import Elasticity
from specimens.model.loads import BodyForce
from specimens.model.outline import Outline


class Problem:
    """An outline on a mesh. `elasticity` is that of whatever lies in no region."""

    def __init__(self, outline: Outline, mesh: Mesh, elasticity: Elasticity) -> None:
        self.outline, self.mesh, self.elasticity = outline, mesh, elasticity
        self.geometry, self.kinematics = Geometry(mesh), KINEMATICS[outline.kinematics]
        materials = [*(region.elasticity for region in outline.regions), elasticity]
        moduli = np.array([self.kinematics.moduli(material) for material in materials])
        #: Each cell's matrix from strain to stress.
        self.moduli = moduli[mesh.regions]
        forces = np.zeros((len(materials), self.kinematics.components, len(outline.loads)))
        strains = np.zeros((*moduli.shape[:2], len(outline.loads)))
        for load in outline.volume_loads:
            if isinstance(load, BodyForce):
                forces[:, : len(load.vectors[0]), load.case] += load.vectors
            else:
                pairs = zip(materials, np.array(load.strains), strict=True)
                strains[..., load.case] += [self.kinematics.free_strain(*pair) for pair in pairs]
        #: The volume loads b and ε0, as (cell, component, case).
        self.body_forces, self.free_strains = forces[mesh.regions], strains[mesh.regions]
        #: C ε0, by which the stress falls short of C ε.
        self.thermal_stresses = (moduli @ strains)[mesh.regions]
        self.prescribed = prescribed_displacements(self.geometry, outline)
        #: One for the even load cases, and one for the odd ones if there are any.
        self.constraints = find_constraints(self.geometry, outline)

    @property
    def thermal_scale(self) -> Array:
        """The stress that each case's thermal strain would cause if fully constrained."""
        return np.abs(self.thermal_stresses).max(axis=(0, 1))

    def vertex_steps(self) -> Array:
        master = self.constraints[0].master
        return elimination_steps(master[self.mesh.triangles], len(self.mesh.points))

    @cached_property
    def elimination_steps(self) -> Array:
        """The step in which the batched solver eliminates each vertex, and then each edge."""
        steps = self.vertex_steps()
        ends = steps[self.constraints[0].master[self.geometry.topology.facets]]
        # An edge is eliminated with the first of its ends.
        return np.concatenate([steps, np.minimum(*ends)])
