import { forbidEval } from './no-eval';

forbidEval();
