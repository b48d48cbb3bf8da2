import { Migration } from '@mikro-orm/migrations';

export class MarketMigration extends Migration {
  override up(): void {
    this.addSql('select');
  }
}
