import { Migration } from '@mikro-orm/migrations';

export class TieringMigration extends Migration {
  override up(): void {
    this.addSql('select');
  }
}
