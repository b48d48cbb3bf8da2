import { ApolloServer } from '@apollo/server';
import { startStandaloneServer } from '@apollo/server/standalone';

const apollo = new ApolloServer({
  typeDefs: 'type Query { ready: Boolean } type Mutation { nothing(id: ID!): ID! }',
  resolvers: { Mutation: { nothing: (_root: unknown, { id }: { id: string }) => id } },
});

void startStandaloneServer(apollo, { listen: { host: '127.0.0.1', port: 0 } }).then(({ url }) =>
  console.log(`Apollo is ready at ${url}`),
);
