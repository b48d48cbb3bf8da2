import { Migration } from '@mikro-orm/migrations';

export class ProjectionsMigration extends Migration {
  override up(): void {
    this.addSql('select');
  }
}
