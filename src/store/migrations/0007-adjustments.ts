import { Migration } from '@mikro-orm/migrations';

export class AdjustmentsMigration extends Migration {
  override up(): void {
    this.addSql('select');
  }
}
