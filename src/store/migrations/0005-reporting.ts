import { Migration } from '@mikro-orm/migrations';

export class ReportingMigration extends Migration {
  override up(): void {
    this.addSql('select');
  }
}
