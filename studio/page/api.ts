import type { Draft, JobNews, Jobs } from '../shared/protocol.js';

export class ApiError extends Error {
  constructor(
    readonly status: number,
    message: string,
  ) {
    super(message);
  }
}

async function post(action: string, body: BodyInit, signal?: AbortSignal): Promise<Response> {
  const response = await fetch(`/api/${action}`, { method: 'POST', body, signal }).catch((error) => {
    throw signal?.aborted ? error : new ApiError(0, 'The studio has stopped. Run “tautline studio” again.');
  });
  if (!response.ok) throw new ApiError(response.status, (await response.json()).error);
  return response;
}

export async function ask<Answer>(action: string, request: object = {}): Promise<Answer> {
  return (await post(action, JSON.stringify(request))).json();
}

export async function upload(samples: Float32Array<ArrayBuffer>): Promise<string> {
  return (await (await post('recording', samples)).json()).id;
}

export async function runJob<Name extends keyof Jobs>(
  job: Name,
  request: Jobs[Name]['request'] & Draft,
  signal?: AbortSignal,
  onNews?: (news: JobNews) => void,
): Promise<Jobs[Name]['result']> {
  const { body } = await post('job', JSON.stringify({ job, ...request }), signal);
  const reader = body?.pipeThrough(new TextDecoderStream()).getReader();
  let unfinished = '';
  for (let chunk = await reader?.read(); chunk?.value; chunk = await reader?.read()) {
    const lines = (unfinished + chunk.value).split('\n');
    unfinished = lines.pop() ?? '';
    for (const line of lines) {
      const news: JobNews<Jobs[Name]['result']> = JSON.parse(line);
      if (news.error) throw new Error(news.error);
      if (news.result) return news.result;
      onNews?.(news);
    }
  }
  throw new Error('The studio stopped before it had finished.');
}
