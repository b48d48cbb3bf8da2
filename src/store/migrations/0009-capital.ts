import { Migration } from '@mikro-orm/migrations';

export class CapitalMigration extends Migration {
  override up(): void {
    this.addSql('select');
  }
}
