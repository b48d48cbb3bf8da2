import { Migration } from '@mikro-orm/migrations';

export class ApprovalsMigration extends Migration {
  override up(): void {
    this.addSql('select');
  }
}
