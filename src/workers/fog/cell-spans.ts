/** A set of fog cells as runs along rows, so that work follows its outline and not its area. */
export class CellSpans {
  /** The rows from `top` up to `bottom`, counted in cells from the world's origin. */
  top = 0;
  bottom = 0;
  /** By row less `top`, and one more: where the row's spans begin in `columns`. */
  rowStarts = new Int32Array(1);
  /** For each span its first column, and the one after its last. Those of a row ascend. */
  columns = new Int32Array(0);

  /** Makes room for the rows and that many columns, and leaves the contents undefined. */
  reset(top: number, bottom: number, columnCount: number): void {
    this.top = top;
    this.bottom = Math.max(top, bottom);
    const rows = this.bottom - top;
    if (this.rowStarts.length <= rows) this.rowStarts = new Int32Array(2 * rows);
    if (this.columns.length < columnCount) this.columns = new Int32Array(2 * columnCount);
  }

  get columnCount(): number {
    return this.rowStarts[this.bottom - this.top];
  }

  /** Without the spare room. */
  copy(): CellSpans {
    const { top, bottom } = this;
    const [rowStarts, columns] = [
      this.rowStarts.slice(0, bottom - top + 1),
      this.columns.slice(0, this.columnCount),
    ];
    return Object.assign(new CellSpans(), { top, bottom, rowStarts, columns });
  }

  /** Becomes the cells that are in both. */
  intersect(a: CellSpans, b: CellSpans): this {
    this.reset(Math.max(a.top, b.top), Math.min(a.bottom, b.bottom), a.columnCount + b.columnCount);
    const { top, bottom, rowStarts, columns } = this;
    let count = 0;
    for (let row = top; row < bottom; row++) {
      rowStarts[row - top] = count;
      const endA = a.rowStarts[row - a.top + 1];
      const endB = b.rowStarts[row - b.top + 1];
      for (let i = a.rowStarts[row - a.top], j = b.rowStarts[row - b.top]; i < endA && j < endB;) {
        const from = Math.max(a.columns[i], b.columns[j]);
        const to = Math.min(a.columns[i + 1], b.columns[j + 1]);
        if (to === a.columns[i + 1]) i += 2;
        else j += 2;
        if (from >= to) continue;
        columns[count++] = from;
        columns[count++] = to;
      }
    }
    rowStarts[bottom - top] = count;
    return this;
  }
}
