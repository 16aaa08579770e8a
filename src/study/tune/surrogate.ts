// A Gaussian process over a fixed list of candidates, conditioned on one observation at a time.

/** Rounding can take a variance below zero, and its root is a divisor. */
const LEAST_VARIANCE = 1e-9;

export class Surrogate {
  /** The prediction for each candidate, and its variance. */
  readonly means: Float64Array;
  readonly variances: Float64Array;
  /** For each observation, how much of each candidate's uncertainty it explained: a column of the Cholesky factor. */
  readonly #columns: Float64Array[] = [];

  constructor(prior: readonly number[], readonly covariance: (a: number, b: number) => number, readonly noise: number) {
    this.means = Float64Array.from(prior);
    this.variances = this.means.map((_, i) => covariance(i, i));
  }

  observe(index: number, value: number): void {
    const deviation = Math.sqrt(this.variances[index] + this.noise ** 2);
    const surprise = (value - this.means[index]) / deviation;
    const column = this.means.map((_, i) =>
      this.#columns.reduce((rest, earlier) => rest - earlier[i] * earlier[index], this.covariance(i, index)) / deviation
    );
    column.forEach((weight, i) => {
      this.means[i] += weight * surprise;
      this.variances[i] = Math.max(this.variances[i] - weight ** 2, LEAST_VARIANCE);
    });
    this.#columns.push(column);
  }
}
