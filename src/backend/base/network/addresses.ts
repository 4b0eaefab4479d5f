// Which addresses a URL from a user may reach on a team server.
import ipaddr from 'ipaddr.js';

/** Refuses private addresses. `allowed` has the exceptions: names, `name:port`, addresses and ranges. */
export interface Guard {
  allowed: string[];
}

export interface Destination {
  /** As the URL has it, without brackets. */
  host: string;
  port: number;
  address: string;
}

const GLOBAL_IPV6 = ipaddr.IPv6.parseCIDR('2000::/3');
/** It looks public, and leads to Azure's host agent. */
const AZURE_HOST = '168.63.129.16';

/** An IPv6 address that only wraps an IPv4 one is judged as that one. */
function unwrapped(address: string): ipaddr.IPv4 | ipaddr.IPv6 {
  const parsed = ipaddr.process(address);
  const isNat64 = parsed.kind() === 'ipv6' && parsed.match(ipaddr.IPv6.parse('64:ff9b::'), 96);
  return isNat64 ? ipaddr.fromByteArray(parsed.toByteArray().slice(12)) : parsed;
}

/** All that is not on the public internet, and all that is no address. */
export function isPrivateAddress(address: string): boolean {
  if (!ipaddr.isValid(address)) return true;
  const parsed = unwrapped(address);
  if (parsed.range() !== 'unicast') return true;
  return parsed.kind() === 'ipv6' ? !parsed.match(GLOBAL_IPV6) : String(parsed) === AZURE_HOST;
}

function covers(entry: string, { host, port, address }: Destination): boolean {
  if (ipaddr.isValidCIDR(entry)) {
    const [parsed, range] = [unwrapped(address), ipaddr.parseCIDR(entry)];
    return parsed.kind() === range[0].kind() && parsed.match(range);
  }
  const [, name = entry, onlyPort] = /^\[?(.*?)\]?(?<=^[^:]+|\]):(\d+)$/.exec(entry) ?? [];
  if (onlyPort && Number(onlyPort) !== port) return false;
  const bare = name.replaceAll(/[[\]]/g, '').toLowerCase();
  if (ipaddr.isValid(bare)) return String(unwrapped(bare)) === String(unwrapped(address));
  return bare.startsWith('*.') ? host.endsWith(bare.slice(1)) : host === bare;
}

export function mayReach({ allowed }: Guard, destination: Destination): boolean {
  if (!isPrivateAddress(destination.address)) return true;
  return ipaddr.isValid(destination.address) && allowed.some((each) => covers(each, destination));
}
