export interface Product {
  id: number;
  name: string;
  category: 'books' | 'tools';
  price: string;
  note: string | null;
}

export interface Caller {
  readonly tier: 'free' | 'gold';
  readonly region: 'eu' | 'us';
}

const CALLERS = new Map<unknown, Caller>([
  ['Bearer free-eu', { tier: 'free', region: 'eu' }],
  ['Bearer gold-eu', { tier: 'gold', region: 'eu' }],
  ['Bearer gold-us', { tier: 'gold', region: 'us' }],
]);

/** Stands in for a database. */
export class Store {
  readonly products: Product[] = [
    { id: 1, name: 'Atlas', category: 'books', price: '30.00', note: null },
    { id: 2, name: 'Hammer', category: 'tools', price: '12.50', note: 'Steel' },
    { id: 3, name: 'Saw', category: 'tools', price: '19.99', note: null },
  ];

  isNameTaken(name: string): Promise<boolean> {
    return Promise.resolve(this.products.some((product) => product.name === name));
  }

  callerFor(authorization: string | undefined): Caller {
    return CALLERS.get(authorization) ?? { tier: 'free', region: 'us' };
  }

  list(filter: {
    page: number;
    perPage: number;
    category?: readonly string[];
    price?: { from: number; to: number };
  }): Product[] {
    const { page, perPage, category, price = { from: 0, to: Infinity } } = filter;
    return this.products
      .filter((product) => category?.includes(product.category) ?? true)
      .filter((product) => Number(product.price) >= price.from && Number(product.price) <= price.to)
      .slice((page - 1) * perPage, page * perPage);
  }

  add(fields: Omit<Product, 'id'>): Product {
    const product = { id: this.products.length + 1, ...fields };
    this.products.push(product);
    return product;
  }

  update(id: number, changes: Partial<Product>): Product | undefined {
    const product = this.products.find((each) => each.id === id);
    return product && Object.assign(product, changes);
  }
}
