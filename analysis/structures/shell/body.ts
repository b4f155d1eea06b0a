// The elastic energy of a mesh of shell elements, with its force, tangent and series.
import type { BandMatrix } from '../../algebra/band-matrix.js';
import type { Expansion } from '../../continuation/problem.js';
import type { Blend } from '../../transient/step-force.js';
import { type Element, POINTS, SLOTS } from './element.js';
import { addStrain, addTraction, type Elasticity } from './stress.js';

const MOST_FREEDOMS = 3 * SLOTS;
const STRAINS = 6 * POINTS;

export class Body {
  private readonly frames: Float64Array;
  private readonly volumes: Float64Array;

  constructor(
    private readonly elements: Element[],
    private readonly elasticity: Elasticity,
    private readonly size: number,
  ) {
    this.frames = Float64Array.from(elements.flatMap(({ frames }) => frames));
    this.volumes = Float64Array.from(elements.flatMap(({ volumes }) => volumes));
  }

  energy(displacement: Float64Array): number {
    const { strain, stress } = this.state(displacement);
    return strain.reduce((sum, value, index) => sum + value * stress[index], 0) / 2;
  }

  force(displacement: Float64Array): Float64Array {
    const { deformed, stress } = this.state(displacement);
    const traction = new Float64Array(deformed.length);
    addTraction(traction, 1, deformed, stress);
    return this.spread(traction);
  }

  /** Zahrouni et al. (1999), eqs. 29, 32 and 33, with the weights of Baguet and Cochelin (2011), eq. 19. */
  expand(blend: Blend): Expansion {
    const gradients: Float64Array[] = [];
    const stresses: Float64Array[] = [];
    // What the lower orders give to the strain of the next.
    let strain = new Float64Array(6 * this.volumes.length);
    return (terms) => {
      const order = terms.length;
      if (order === 2) gradients[0] = this.state(terms[0]).deformed;
      gradients[order - 1] = this.gradient(terms[order - 1]);
      addStrain(strain, 1, gradients[0], gradients[order - 1]);
      stresses[order - 1] = this.stress(strain);
      strain = new Float64Array(strain.length);
      const traction = new Float64Array(this.frames.length);
      for (let low = 1; low < order; low++) {
        const high = order - low;
        if (low <= high) addStrain(strain, low === high ? 0.5 : 1, gradients[low], gradients[high]);
        addTraction(traction, blend.shape * blend.stress, gradients[low], stresses[high]);
      }
      addTraction(traction, blend.stress, gradients[0], this.stress(strain));
      return this.spread(traction);
    };
  }

  addTangent(matrix: BandMatrix, displacement: Float64Array, blend: Blend): void {
    const { deformed, stress } = this.state(displacement);
    const strains = new Float64Array(MOST_FREEDOMS * STRAINS);
    const stresses = new Float64Array(strains.length);
    const geometric = new Float64Array(SLOTS * SLOTS);
    this.elements.forEach((element, index) => {
      const { rows, slots, directions } = element;
      this.respond(element, deformed.subarray(9 * POINTS * index), strains, stresses);
      writeGeometric(element, stress.subarray(STRAINS * index), geometric);
      for (let a = 0; a < rows.length; a++) {
        for (let b = 0; b < rows.length; b++) {
          if (rows[b] < rows[a]) continue;
          let elastic = 0;
          for (let part = 0; part < STRAINS; part++) {
            elastic += strains[a * STRAINS + part] * stresses[b * STRAINS + part];
          }
          let cosine = 0;
          for (let part = 0; part < 3; part++) cosine += directions[3 * a + part] * directions[3 * b + part];
          matrix.entries[rows[a] * matrix.reach + rows[b]] +=
            blend.stress * elastic + blend.shape * cosine * geometric[slots[a] * SLOTS + slots[b]];
        }
      }
    });
  }

  /** The strain and the stress that each of an element's unknowns adds (eq. 25). */
  private respond(
    element: Element,
    deformed: Float64Array,
    strains: Float64Array,
    stresses: Float64Array,
  ): void {
    const { slots, directions, slopes, volumes } = element;
    for (let each = 0; each < slots.length; each++) {
      const [x, y, z] = [directions[3 * each], directions[3 * each + 1], directions[3 * each + 2]];
      for (let point = 0, at = 0, to = each * STRAINS; point < POINTS; point++, at += 9, to += 6) {
        const f1 = deformed[at] * x + deformed[at + 1] * y + deformed[at + 2] * z;
        const f2 = deformed[at + 3] * x + deformed[at + 4] * y + deformed[at + 5] * z;
        const f3 = deformed[at + 6] * x + deformed[at + 7] * y + deformed[at + 8] * z;
        const g1 = slopes[3 * point * SLOTS + slots[each]];
        const g2 = slopes[(3 * point + 1) * SLOTS + slots[each]];
        const g3 = slopes[(3 * point + 2) * SLOTS + slots[each]];
        strains[to] = f1 * g1;
        strains[to + 1] = f2 * g2;
        strains[to + 2] = f3 * g3;
        strains[to + 3] = f1 * g2 + f2 * g1;
        strains[to + 4] = f1 * g3 + f3 * g1;
        strains[to + 5] = f2 * g3 + f3 * g2;
        if (point % 2 === 1)
          this.elasticity.pair(strains, stresses, to - 6, volumes[point - 1], volumes[point]);
      }
    }
  }

  /** Green's strain, eq. 23. */
  private state(displacement: Float64Array): Record<'deformed' | 'strain' | 'stress', Float64Array> {
    const deformed = this.gradient(displacement);
    const strain = new Float64Array(6 * this.volumes.length);
    addStrain(strain, 1, this.frames, deformed);
    addStrain(strain, 0.5, deformed, deformed);
    for (let index = 0; index < deformed.length; index++) deformed[index] += this.frames[index];
    return { deformed, strain, stress: this.stress(strain) };
  }

  private stress(strain: Float64Array): Float64Array {
    const { volumes, elasticity } = this;
    const stress = new Float64Array(strain.length);
    for (let point = 0; point < volumes.length; point += 2) {
      elasticity.pair(strain, stress, 6 * point, volumes[point], volumes[point + 1]);
    }
    return stress;
  }

  private gradient(displacement: Float64Array): Float64Array {
    const gradient = new Float64Array(this.frames.length);
    const vectors = new Float64Array(3 * SLOTS);
    let to = 0;
    for (const { rows, slots, directions, slopes } of this.elements) {
      vectors.fill(0);
      for (let each = 0; each < rows.length; each++) {
        for (let part = 0; part < 3; part++) {
          vectors[3 * slots[each] + part] += displacement[rows[each]] * directions[3 * each + part];
        }
      }
      for (let from = 0; from < slopes.length; from += SLOTS, to += 3) {
        let x = 0;
        let y = 0;
        let z = 0;
        for (let slot = 0; slot < SLOTS; slot++) {
          x += slopes[from + slot] * vectors[3 * slot];
          y += slopes[from + slot] * vectors[3 * slot + 1];
          z += slopes[from + slot] * vectors[3 * slot + 2];
        }
        gradient[to] = x;
        gradient[to + 1] = y;
        gradient[to + 2] = z;
      }
    }
    return gradient;
  }

  /** The transpose of `gradient`. */
  private spread(traction: Float64Array): Float64Array {
    const force = new Float64Array(this.size);
    const vectors = new Float64Array(3 * SLOTS);
    let at = 0;
    for (const { rows, slots, directions, slopes } of this.elements) {
      for (let slot = 0; slot < SLOTS; slot++) {
        let x = 0;
        let y = 0;
        let z = 0;
        for (let from = slot, part = at; from < slopes.length; from += SLOTS, part += 3) {
          x += slopes[from] * traction[part];
          y += slopes[from] * traction[part + 1];
          z += slopes[from] * traction[part + 2];
        }
        vectors[3 * slot] = x;
        vectors[3 * slot + 1] = y;
        vectors[3 * slot + 2] = z;
      }
      at += 9 * POINTS;
      for (let each = 0; each < rows.length; each++) {
        for (let part = 0; part < 3; part++) {
          force[rows[each]] += vectors[3 * slots[each] + part] * directions[3 * each + part];
        }
      }
    }
    return force;
  }
}

/** The stiffness that the stress gives between each two slots, the same in every direction. */
function writeGeometric({ slopes }: Element, stress: Float64Array, geometric: Float64Array): void {
  geometric.fill(0);
  for (let at = 0, from = 0; at < slopes.length; at += 3 * SLOTS, from += 6) {
    for (let a = 0; a < SLOTS; a++) {
      const [g1, g2, g3] = [slopes[at + a], slopes[at + SLOTS + a], slopes[at + 2 * SLOTS + a]];
      const t1 = stress[from] * g1 + stress[from + 3] * g2 + stress[from + 4] * g3;
      const t2 = stress[from + 3] * g1 + stress[from + 1] * g2 + stress[from + 5] * g3;
      const t3 = stress[from + 4] * g1 + stress[from + 5] * g2 + stress[from + 2] * g3;
      for (let b = 0; b < SLOTS; b++) {
        geometric[a * SLOTS + b] +=
          t1 * slopes[at + b] + t2 * slopes[at + SLOTS + b] + t3 * slopes[at + 2 * SLOTS + b];
      }
    }
  }
}
