export { render, Text, useInput } from 'ink';
