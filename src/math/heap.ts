/** A binary min-heap of cell indices. */
export class CellHeap {
  size = 0;
  private keys: Float32Array;
  private cells: Int32Array;

  constructor(capacity: number) {
    this.keys = new Float32Array(capacity);
    this.cells = new Int32Array(capacity);
  }

  push(cell: number, key: number): void {
    if (this.size === this.keys.length) this.grow();
    const { keys, cells } = this;
    let slot = this.size++;
    while (slot > 0) {
      const parent = (slot - 1) >> 1;
      if (keys[parent] <= key) break;
      keys[slot] = keys[parent];
      cells[slot] = cells[parent];
      slot = parent;
    }
    keys[slot] = key;
    cells[slot] = cell;
  }

  private grow(): void {
    const { keys, cells } = this;
    this.keys = new Float32Array(2 * keys.length + 1);
    this.cells = new Int32Array(this.keys.length);
    this.keys.set(keys);
    this.cells.set(cells);
  }

  pop(): number {
    const { keys, cells } = this;
    const top = cells[0];
    const size = --this.size;
    const key = keys[size];
    let slot = 0;
    for (let child = 1; child < size; child = 2 * slot + 1) {
      // A sum, because the processor could not predict a branch.
      child += Number(child + 1 < size) & Number(keys[child + 1] < keys[child]);
      if (keys[child] >= key) break;
      keys[slot] = keys[child];
      cells[slot] = cells[child];
      slot = child;
    }
    keys[slot] = key;
    cells[slot] = cells[size];
    return top;
  }
}
