import { Migration } from '@mikro-orm/migrations';

export class OrdersMigration extends Migration {
  override up(): void {
    this.addSql('select');
  }
}
