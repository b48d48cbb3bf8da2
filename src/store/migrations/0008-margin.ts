import { Migration } from '@mikro-orm/migrations';

export class MarginMigration extends Migration {
  override up(): void {
    this.addSql('select');
  }
}
