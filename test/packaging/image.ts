import { mkdirSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { emptyFolder, environment, shell } from './machine';

/** A stage of the Dockerfile, with a folder standing in for its file system. */
export interface Image {
  root: string;
  workdir: string;
  env: Record<string, string>;
  user?: string;
  entrypoint: string[];
  healthcheck: string[];
}

/**
 * Follows the Dockerfile with this machine's own shell and Node, and gives its last stage. It deletes from `context`
 * what .dockerignore names, and refuses an instruction that it does not know.
 */
export async function buildImage(context: string): Promise<Image> {
  const read = (name: string) =>
    readFileSync(join(context, name), 'utf8')
      .replaceAll('\\\n', '')
      .split('\n')
      .filter((line) => line && !line.startsWith('#'));
  const [instructions, ignored] = [read('Dockerfile'), read('.dockerignore')];
  await shell(`rm -rf ${ignored.map((pattern) => `./${pattern}`).join(' ')}`, context);

  const stages = new Map<string, Image>();
  let image!: Image;
  for (const line of instructions) {
    const [instruction, ...words] = line.split(/\s+/);
    const list = (): string[] => JSON.parse(line.slice(line.indexOf('[')));
    switch (instruction) {
      case 'FROM': {
        const root = emptyFolder(`stage-${stages.size}`);
        mkdirSync(join(root, 'usr/local/bin'), { recursive: true });
        image = { root, workdir: root, env: {}, entrypoint: [], healthcheck: [] };
        stages.set(words[2] ?? 'last', image);
        break;
      }
      case 'WORKDIR':
        image.workdir = join(image.root, words[0]);
        mkdirSync(image.workdir, { recursive: true });
        break;
      case 'COPY': {
        const from = words[0].startsWith('--from=') ? stages.get(words.shift()!.slice(7))!.root : context;
        const target = resolve(image.workdir, words.pop()!);
        for (const source of words.map((word) => join(from, word)))
          await shell(
            `mkdir -p '${target}'; if [ -d '${source}' ]; then cp -a '${source}/.' '${target}'; else cp -a '${source}' '${target}'; fi`,
            context,
          );
        break;
      }
      case 'RUN': {
        const command = words.map((word) => (word.startsWith('/') ? image.root + word : word)).join(' ');
        await shell(command, image.workdir, { ...environment, npm_config_prefer_offline: 'true', ...image.env });
        break;
      }
      case 'ENV':
        Object.assign(image.env, Object.fromEntries(words.map((word) => word.split('='))));
        break;
      case 'USER':
        image.user = words[0];
        break;
      case 'HEALTHCHECK':
        image.healthcheck = list();
        break;
      case 'ENTRYPOINT':
        image.entrypoint = list();
        break;
      // The compose file gives each service its own command and ports.
      case 'CMD':
      case 'EXPOSE':
        break;
      default:
        throw new Error(`This test cannot follow: ${line}`);
    }
  }
  return image;
}
